package dev.lintel.ui.console;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.authn.sessions.Standing;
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
@ControllerAdvice(basePackageClasses = Frame.class)
@Order(Ordered.HIGHEST_PRECEDENCE)
final class Frame {
  private static final String NOTICE = "notice";
  private static final int MOST_IN_THE_SWITCHER = 200;

  private final Pages pages;
  private final FormTokens tokens;
  private final Places places;
  private final Accounts accounts;
  private final Impersonations impersonations;
  private final SealedForms sealed;
  private final Cookies cookies;
  private final Errors errors;
  private final Issuer issuer;

  Frame(
      Pages pages,
      FormTokens tokens,
      Places places,
      Accounts accounts,
      Impersonations impersonations,
      SealedForms sealed,
      Cookies cookies,
      Errors errors,
      Issuer issuer) {
    this.pages = pages;
    this.tokens = tokens;
    this.places = places;
    this.accounts = accounts;
    this.impersonations = impersonations;
    this.sealed = sealed;
    this.cookies = cookies;
    this.errors = errors;
    this.issuer = issuer;
  }

  void send(Desk desk, View view) throws IOException {
    if (view.destination != null) {
      announce(desk.request, desk.response, view.title);
      pages.redirect(desk.response, issuer.resolve(Routes.ADMIN + view.destination));
    } else if (!view.equals(View.SENT)) {
      pages.show(
          desk.request,
          desk.response,
          Page.of("admin")
              .in("en")
              .status(view.status)
              .with("view", view)
              .with("admin", issuer.path() + Routes.ADMIN)
              .with("here", desk.here())
              .with("token", tokens.issue(desk))
              .with("notice", notice(desk))
              .with("me", accounts.find(desk.caller.self().userId()).orElseThrow().person().label())
              .with(
                  "place",
                  desk.tenant()
                      .map(tenant -> tenant.path("name").asString())
                      .orElse("Installation"))
              .with("places", switcher(desk))
              .with("navigation", navigation(desk))
              .with(
                  "acting", impersonations.runningIn(desk.session).map(this::banner).orElse(null)));
    }
  }

  /** For the next page to show, once. */
  void announce(HttpServletRequest request, HttpServletResponse response, String notice) {
    cookies.write(response, NOTICE, sealed.seal(request, response, NOTICE, notice));
  }

  @ExceptionHandler
  void refused(Problem problem, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Optional<Desk> desk = Desk.of(request);
    if (desk.isEmpty() || problem.status() >= 500 || response.isCommitted()) {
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
        desk.get(),
        View.of("", title)
            .lead(problem.detail())
            .status(problem.status())
            .action(true, Piece.button("Go to the overview", desk.get().in())));
  }

  private @Nullable String notice(Desk desk) {
    Optional<String> cookie = cookies.read(desk.request, NOTICE);
    cookie.ifPresent(found -> cookies.clear(desk.response, NOTICE));
    return cookie
        .flatMap(text -> sealed.open(desk.request, NOTICE, text, String.class))
        .filter(SealedForms.Opened::sameBrowser)
        .map(SealedForms.Opened::state)
        .orElse(null);
  }

  private Piece banner(Standing running) {
    Grant grant = running.grant();
    String other = accounts.find(grant.login().userId()).orElseThrow().person().label();
    return Piece.post(
        "You are impersonating "
            + other
            + " in "
            + grant.clientId()
            + ". This browser signs in there as them.",
        Desk.route("impersonations", grant.id(), "stop"));
  }

  private List<Piece> switcher(Desk desk) {
    return Stream.concat(
            Stream.of(Piece.link("Installation", "")).filter(installation -> desk.isStaff()),
            places.all(desk.session.login()).stream()
                .limit(MOST_IN_THE_SWITCHER)
                .map(place -> Piece.link(place.name(), Desk.route("tenants", place.slug()))))
        .filter(place -> !desk.in().equals(place.target()))
        .toList();
  }

  private static List<Piece> navigation(Desk desk) {
    List<String> entries =
        desk.tenant().isPresent()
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
                "users People",
                "tenants Tenants",
                "roles Roles",
                "providers Providers",
                "legal-documents Legal documents",
                "keys Signing keys",
                "webhooks Webhooks",
                "audit-events Audit trail");
    return Stream.concat(
            Stream.of(Piece.link("Overview", desk.in())),
            entries.stream()
                .map(entry -> entry.split(" ", 2))
                .map(entry -> Piece.link(entry[1], desk.in(entry[0]))))
        .toList();
  }
}
