package dev.lintel.ui.console;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** What staff can do to an account. */
@Controller
@RequestMapping(Routes.ADMIN)
@Allowed(Who.CONSOLE)
final class UserActions {
  private final Forms forms;
  private final Impersonations impersonations;

  UserActions(Forms forms, Impersonations impersonations) {
    this.forms = forms;
    this.impersonations = impersonations;
  }

  @PostMapping("/users/{id}/unlock")
  View unlock(ConsoleRequest console) {
    console.post(console.here(), Map.of());
    return View.done(console.up(1), "The account is unlocked.");
  }

  @PostMapping("/users/{id}/enable")
  View enable(ConsoleRequest console) {
    console.patch(console.up(1), Map.of("status", "active"));
    return View.done(console.up(1), "The account is enabled.");
  }

  @Editable("/users/{id}/disable")
  View disable(ConsoleRequest console) {
    return confirm(
        console,
        "Disable the account",
        "They are signed out everywhere, and cannot sign in until you enable it again.",
        "The account is disabled.",
        () -> console.patch(console.up(1), Map.of("status", "disabled")));
  }

  @Editable("/users/{id}/password-reset")
  View forceReset(ConsoleRequest console) {
    return confirm(
        console,
        "Force a password reset",
        "Their password stops working, they are signed out everywhere, and a mail tells them how to choose a new one.",
        "They must choose a new password.",
        () -> console.post(console.here(), Map.of()));
  }

  @Editable("/users/{id}/factors")
  View removeFactors(ConsoleRequest console) {
    return confirm(
        console,
        "Remove all factors",
        "Their passkeys and authenticator app are removed, and they are signed out. Make sure that it is really they who asked.",
        "The factors are removed.",
        () -> console.delete(console.here()));
  }

  @Editable("/users/{id}/identities/{key}")
  View unlink(ConsoleRequest console) {
    return forms.confirm(
        console,
        question(
            console,
            console.up(2),
            "Unlink the provider?",
            "They can no longer sign in through it, and are signed out everywhere."),
        "Unlink the provider",
        console.up(2),
        () -> {
          console.delete(console.here());
          return View.done(console.up(2), "The provider is unlinked.");
        });
  }

  @Editable("/users/{id}/delete")
  View delete(ConsoleRequest console) {
    return forms.confirm(
        console,
        question(
            console,
            console.up(1),
            "Delete the account?",
            "Its sessions and memberships end now, and its personal data is erased later. This cannot be undone."),
        "Delete the account",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done("/users", "The account is deleted.");
        });
  }

  @Editable("/users/{id}/sign-out")
  View signOut(ConsoleRequest console, @PathVariable String id) {
    return forms.run(
        console,
        question(
            console,
            console.up(1),
            "Sign them out everywhere?",
            "All their sessions and tokens end, offline access included. They can sign in again."),
        new Form("Sign out everywhere", console.up(1), reason()).dangerous(),
        body -> {
          console.post("/revocations", body.put("user_id", id));
          return View.done(console.up(1), "They are signed out everywhere.");
        });
  }

  @Editable("/users/{id}/impersonate")
  View impersonate(ConsoleRequest console, @PathVariable String id) {
    List<Field.Option> tenantContexts = new ArrayList<>();
    for (JsonNode membership : console.get(console.up(1)).path("memberships")) {
      String slug = membership.path("tenant").asString();
      if (Values.is(membership, "status", "active") && membership.path("profiles").isEmpty()) {
        tenantContexts.add(Field.Option.of(slug, slug));
      } else if (Values.is(membership, "status", "active")) {
        membership
            .path("profiles")
            .forEach(
                profile ->
                    tenantContexts.add(
                        Field.Option.of(
                            slug + " " + profile.path("key").asString(),
                            slug + ", as " + profile.path("name").asString())));
      }
    }
    List<Field.Option> apps =
        console
            .get(
                "/clients",
                Map.of("grant_type", Client.AUTHORIZATION_CODE, "status", "active", "limit", "500"))
            .path("items")
            .valueStream()
            .map(
                client ->
                    Field.Option.of(
                        client.path("client_id").asString(), client.path("client_name").asString()))
            .toList();
    return forms.run(
        console,
        question(
            console,
            console.up(1),
            "See an app as they do",
            "Until its token would expire, and for 30 minutes at most, this browser signs in to that app as them. The app is told, and so is the audit trail."),
        new Form(
                "Start impersonating",
                console.up(1),
                apps.size() < 500
                    ? Field.select("client_id", "App", apps)
                    : Field.text("client_id", "App").required().hint("Its client id."))
            .add(
                !tenantContexts.isEmpty(),
                Field.select("tenant", "Tenant and profile", tenantContexts))
            .add(true, reason())
            .dangerous(),
        body -> {
          String[] tenantContext = body.path("tenant").asString("").split(" ", 2);
          if (tenantContext.length == 2) {
            body.put("tenant", tenantContext[0]).put("profile", tenantContext[1]);
          }
          JsonNode started = console.post("/impersonations", body.put("user_id", id));
          impersonations
              .runningIn(console.session)
              .ifPresent(
                  earlier ->
                      console.delete(ConsoleRequest.route("impersonations", earlier.grant().id())));
          impersonations.carryIn(
              console.session.id(), UUID.fromString(started.path("id").asString()));
          return View.done(console.up(1), "Now open the app in this browser, and sign in there.");
        });
  }

  @PostMapping("/impersonations/{id}/stop")
  View stop(ConsoleRequest console) {
    Optional<GrantState> running = impersonations.runningIn(console.session);
    running.ifPresent(
        found -> console.delete(ConsoleRequest.route("impersonations", found.grant().id())));
    return View.done(
        running
            .map(found -> ConsoleRequest.route("users", found.grant().login().userId()))
            .orElse(""),
        "You are no longer impersonating anyone.");
  }

  private View confirm(
      ConsoleRequest console, String act, String consequence, String notice, Runnable action) {
    return forms.confirm(
        console,
        question(console, console.up(1), act + "?", consequence),
        act,
        console.up(1),
        () -> {
          action.run();
          return View.done(console.up(1), notice);
        });
  }

  private static View question(ConsoleRequest console, String route, String title, String lead) {
    JsonNode user = console.get(route);
    return View.of(UserPages.SECTION, title)
        .under(UserPages.SECTION, "/users")
        .under(PersonLabels.title(user), route)
        .lead(lead)
        .add(null, new Facts().add("Account", PersonLabels.label(user)));
  }

  private static Field reason() {
    return Field.text("reason", "Reason")
        .required()
        .hint("For the audit trail, such as a ticket's number.");
  }
}
