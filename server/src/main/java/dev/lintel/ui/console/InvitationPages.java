package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Inviting people, and what became of it. */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants/{t}/invitations")
@Allowed(Who.CONSOLE)
final class InvitationPages {
  private static final String SECTION = "Invitations";

  private final Forms forms;

  InvitationPages(Forms forms) {
    this.forms = forms;
  }

  @GetMapping
  View list(ConsoleRequest console) {
    return View.of(SECTION, SECTION)
        .action(console.mayChange(), Inline.primary("Invite someone", console.here() + "/-/new"))
        .add(
            null,
            Table.of(
                    console,
                    console.here(),
                    Field.search("Start of a name or address"),
                    Field.anyOf(
                        "status",
                        "Status",
                        "open",
                        "expired",
                        "accepted",
                        "declined",
                        "revoked",
                        "reset"))
                .pieces(
                    "Person",
                    invitation ->
                        PersonLabels.cell(
                            invitation, console.in("members", invitation.path("user_id"))))
                .text("Roles", "roles")
                .pieces(
                    "Status",
                    invitation ->
                        List.of(
                            Inline.badge(invitation.path("status")),
                            Inline.badge(invitation.at("/delivery/state"))
                                .when(
                                    Values.is(
                                        invitation.path("delivery"), "state", "failed", "bounced")),
                            Inline.aside(invitation.at("/delivery/error"))))
                .time("Sent", "sent_at")
                .actions(
                    console.mayChange(),
                    invitation ->
                        actions(
                            console.here() + ConsoleRequest.route(invitation.path("id")),
                            Values.is(invitation, "status", "open", "expired", "reset")))
                .empty(
                    "No one has been invited yet. An invitation is a mail with a link, and needs only an address."));
  }

  @Editable("/-/new")
  View invite(ConsoleRequest console) {
    return forms.run(
        console,
        View.of(SECTION, "Invite someone")
            .under(SECTION, console.up(2))
            .lead("They get a mail with a link, and become a member once they accept."),
        new Form(
            "Send the invitation",
            console.up(2),
            Field.text("email", "Email address").required(),
            Field.text("given_name", "First name"),
            Field.text("family_name", "Last name"),
            Choices.roles(console)
                .orDefault()
                .hint(
                    "With none ticked, someone who was imported keeps their roles, and anyone else becomes a member.")),
        body -> {
          JsonNode invitation = console.post(console.up(2), body);
          return View.done(
              console.up(2),
              invitation.path("email").asString()
                  + " is invited. Roles: "
                  + Values.text(invitation.path("roles"))
                  + ".");
        });
  }

  @Editable("/imported")
  View inviteImported(ConsoleRequest console) {
    return forms.run(
        console,
        View.of(SECTION, "Invite those who were imported?")
            .under(SECTION, console.up(1))
            .lead("Up to 500 pending members who have had no invitation get a mail now."),
        new Form("Send the invitations", console.up(1)),
        body -> {
          JsonNode round = console.post(console.here(), body);
          long sent =
              round
                  .path("items")
                  .valueStream()
                  .filter(item -> item.path("status").asInt() < 300)
                  .count();
          String refusal =
              round.path("items").findValuesAsString("detail").stream()
                  .findFirst()
                  .map(detail -> " " + detail)
                  .orElse("");
          return View.done(
              console.up(1),
              "Invited: "
                  + sent
                  + ". Still to invite: "
                  + round.path("remaining").asInt()
                  + "."
                  + refusal);
        });
  }

  @PostMapping("/{id}/resend")
  View resend(ConsoleRequest console) {
    console.post(console.here(), Map.of());
    return View.done(console.up(2), "It is sent again, with a new link.");
  }

  @Editable("/{id}")
  View correct(ConsoleRequest console) {
    return forms.edit(
        console,
        View.of(SECTION, "Correct the address")
            .under(SECTION, console.up(1))
            .lead("The link so far stops working, and a new one goes to this address."),
        new Form("Save and send", console.up(1), Field.text("email", "Email address").required()),
        console.here());
  }

  @Editable("/{id}/delete")
  View revoke(ConsoleRequest console) {
    return forms.confirm(
        console,
        View.of(SECTION, "Revoke the invitation?")
            .under(SECTION, console.up(2))
            .lead(
                "The link for "
                    + PersonLabels.label(console.get(console.up(1)))
                    + " stops working."),
        "Revoke the invitation",
        console.up(2),
        () -> {
          console.delete(console.up(1));
          return View.done(console.up(2), "The invitation is revoked.");
        });
  }

  private static List<Inline> actions(String route, boolean waiting) {
    return waiting
        ? List.of(
            Inline.post("Resend", route + "/resend"),
            Inline.button("Correct", route),
            Inline.danger("Revoke", route + "/delete"))
        : List.of();
  }
}
