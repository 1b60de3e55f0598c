package dev.lintel.ui.console;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Cookies;
import dev.lintel.base.web.Errors;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.directory.users.Accounts;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;

/** Draws a view inside the navigation, with the notice from the page before. */
@ControllerAdvice(basePackageClasses = ConsoleLayout.class)
@Order(Ordered.HIGHEST_PRECEDENCE)
final class ConsoleLayout {
  private static final String NOTICE = "notice";
  private static final int MOST_IN_THE_SWITCHER = 200;

  private final Pages pages;
  private final FormTokens tokens;
  private final AdministeredTenants administered;
  private final Accounts accounts;
  private final Impersonations impersonations;
  private final SealedForms sealed;
  private final Cookies cookies;
  private final Errors errors;
  private final Issuer issuer;

  ConsoleLayout(
      Pages pages,
      FormTokens tokens,
      AdministeredTenants administered,
      Accounts accounts,
      Impersonations impersonations,
      SealedForms sealed,
      Cookies cookies,
      Errors errors,
      Issuer issuer) {
    this.pages = pages;
    this.tokens = tokens;
    this.administered = administered;
    this.accounts = accounts;
    this.impersonations = impersonations;
    this.sealed = sealed;
    this.cookies = cookies;
    this.errors = errors;
    this.issuer = issuer;
  }

  void send(ConsoleRequest console, View view) throws IOException {
    if (view.destination != null) {
      announce(console.request, console.response, view.title);
      pages.redirect(console.response, issuer.resolve(Routes.ADMIN + view.destination));
    } else if (!view.equals(View.SENT)) {
      pages.show(
          console.request,
          console.response,
          Page.of("admin")
              .in("en")
              .status(view.status)
              .with("view", view)
              .with("admin", issuer.path() + Routes.ADMIN)
              .with("here", console.here())
              .with("token", tokens.issue(console))
              .with("notice", notice(console))
              .with(
                  "me",
                  accounts.find(console.caller.self().userId()).orElseThrow().person().label())
              .with(
                  "place",
                  console
                      .tenant()
                      .map(tenant -> tenant.path("name").asString())
                      .orElse("Installation"))
              .with("places", switcher(console))
              .with("navigation", navigation(console))
              .with(
                  "acting",
                  impersonations.runningIn(console.session).map(this::banner).orElse(null)));
    }
  }

  /** Keeps a notice for the next page, which shows it once. */
  void announce(HttpServletRequest request, HttpServletResponse response, String notice) {
    cookies.write(response, NOTICE, sealed.seal(request, response, NOTICE, notice));
  }

  @ExceptionHandler
  void refused(Problem problem, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Optional<ConsoleRequest> console = ConsoleRequest.of(request);
    if (console.isEmpty() || problem.status() >= 500 || response.isCommitted()) {
      errors.send(request, response, problem);
      return;
    }
    String title =
        switch (problem.status()) {
          case 403 -> "You cannot do this";
          case 404 -> "Not found";
          default -> "That did not work";
        };
    send(
        console.get(),
        View.of("", title)
            .lead(problem.detail())
            .status(problem.status())
            .action(true, Inline.button("Go to the overview", console.get().in())));
  }

  private @Nullable String notice(ConsoleRequest console) {
    Optional<String> cookie = cookies.read(console.request, NOTICE);
    cookie.ifPresent(found -> cookies.clear(console.response, NOTICE));
    return cookie
        .flatMap(text -> sealed.open(console.request, NOTICE, text, String.class))
        .filter(SealedForms.Opened::sameBrowser)
        .map(SealedForms.Opened::state)
        .orElse(null);
  }

  private Inline banner(GrantState running) {
    Grant grant = running.grant();
    String other = accounts.find(grant.login().userId()).orElseThrow().person().label();
    return Inline.post(
        "You are impersonating "
            + other
            + " in "
            + grant.clientId()
            + ". This browser signs in there as them.",
        ConsoleRequest.route("impersonations", grant.id(), "stop"));
  }

  private List<Inline> switcher(ConsoleRequest console) {
    return Stream.concat(
            Stream.of(Inline.link("Installation", "")).filter(installation -> console.isStaff()),
            administered.all(console.session.login()).stream()
                .limit(MOST_IN_THE_SWITCHER)
                .map(
                    other ->
                        Inline.link(other.name(), ConsoleRequest.route("tenants", other.slug()))))
        .filter(other -> !console.in().equals(other.target()))
        .toList();
  }

  private static List<Inline> navigation(ConsoleRequest console) {
    List<String> entries =
        console.tenant().isPresent()
            ? List.of(
                "members Members",
                "invitations Invitations",
                "imports Imports",
                "roles Roles",
                "access-codes Access codes",
                "api-keys API keys",
                "webhooks Webhooks",
                "audit-events Audit trail",
                "settings Settings")
            : List.of(
                "clients Clients",
                "apis APIs",
                "users People",
                "tenants Tenants",
                "roles Roles",
                "providers Providers",
                "legal-documents Legal documents",
                "keys Signing keys",
                "hooks Hooks",
                "webhooks Webhooks",
                "audit-events Audit trail");
    return Stream.concat(
            Stream.of(Inline.link("Overview", console.in())),
            entries.stream()
                .map(entry -> entry.split(" ", 2))
                .map(entry -> Inline.link(entry[1], console.in(entry[0]))))
        .toList();
  }
}
