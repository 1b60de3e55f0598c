package dev.lintel.ui.console;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.steps.StaffRule;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Denials;
import dev.lintel.base.api.LocalApi;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Urls;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.RepeatedForms;
import dev.lintel.base.web.RequestGuard;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.tenants.TenantContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Lets in platform staff, and a tenant's owners and admins to that tenant. */
@Component
final class ConsoleAccess implements HandlerInterceptor {
  private final AccountGate gate;
  private final StaffRule staff;
  private final AdministeredTenants administered;
  private final FormTokens tokens;
  private final LocalApi api;
  private final Pages pages;
  private final Issuer issuer;
  private final Denials denials;
  private final RepeatedForms repeats;
  private final ConsoleLayout layout;

  ConsoleAccess(
      AccountGate gate,
      StaffRule staff,
      AdministeredTenants administered,
      FormTokens tokens,
      LocalApi api,
      Pages pages,
      Issuer issuer,
      Denials denials,
      RepeatedForms repeats,
      ConsoleLayout layout) {
    this.gate = gate;
    this.staff = staff;
    this.administered = administered;
    this.tokens = tokens;
    this.api = api;
    this.pages = pages;
    this.issuer = issuer;
    this.denials = denials;
    this.repeats = repeats;
    this.layout = layout;
  }

  @Override
  public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
      throws IOException {
    boolean post = request.getMethod().equals("POST");
    if (post && !tokens.hasBrowser(request)) {
      // Another site's POST comes without cookies, and must not be given new ones.
      pages.redirect(response, issuer.resolve(Routes.ADMIN));
      return false;
    }
    String back =
        !post
            ? returnRoute(request, Parameters.all(request))
            : handler instanceof HandlerMethod method && method.hasMethodAnnotation(Editable.class)
                ? returnRoute(request, Map.of())
                : Routes.ADMIN;
    String slug = Parameters.inPath(request).get("t");
    Session session =
        gate.enterConsole(
                request,
                response,
                back,
                null,
                null,
                slug != null && slug.length() <= 63 ? slug : null)
            .orElse(null);
    if (session == null) {
      return noteUnsentForm(request, response);
    }
    Login login = session.login();
    String role = staff.platformRole(login);
    Optional<AdministeredTenants.Entry> own =
        slug == null || "admin".equals(role) ? Optional.empty() : administered.find(login, slug);
    if (own.isPresent()
        && gate.enterConsole(
                request,
                response,
                back,
                own.get().slug(),
                own.get().tenantContext().profile(),
                null)
            .isEmpty()) {
      return noteUnsentForm(request, response);
    } else if (role == null && own.isEmpty()) {
      return refuse(request, response, login, slug);
    }
    Caller caller =
        login.asCaller(
            Client.ACCOUNT_PAGES,
            Set.of(Scopes.ADMIN),
            role,
            own.map(AdministeredTenants.Entry::tenantContext).orElse(TenantContext.NONE),
            own.map(AdministeredTenants.Entry::roles).orElse(List.of()),
            null);
    Submission form = post ? Submission.read(request) : Submission.NONE;
    if (post) {
      tokens.require(request, form, session);
      if (RequestGuard.isMultipart(request)
          && repeats.answerIfRepeated(request, response, form.values())) {
        return false;
      }
    }
    ConsoleRequest console = new ConsoleRequest(request, response, session, caller, form, api);
    request.setAttribute(ConsoleRequest.class.getName(), console);
    if (slug != null) {
      console.enter(console.get(ConsoleRequest.route("tenants", slug)));
    }
    return true;
  }

  /** Has the next page of the console say that the form was not sent. Always returns false. */
  private boolean noteUnsentForm(HttpServletRequest request, HttpServletResponse response) {
    if (request.getMethod().equals("POST")) {
      layout.announce(
          request,
          response,
          "You had to sign in again, so your form was not sent and nothing was changed.");
    }
    return false;
  }

  private boolean refuse(
      HttpServletRequest request, HttpServletResponse response, Login login, @Nullable String slug)
      throws IOException {
    List<AdministeredTenants.Entry> own = administered.all(login);
    if (!own.isEmpty() && request.getRequestURI().matches(Routes.ADMIN + "/?")) {
      pages.redirect(
          response,
          issuer.resolve(Routes.ADMIN + ConsoleRequest.route("tenants", own.get(0).slug())));
    } else {
      denials.record(request, Actor.user(login.userId()), null, "forbidden");
      // The same whether or not the tenant exists.
      pages.show(
          request,
          response,
          Page.of("admin-closed")
              .in("en")
              .status(slug == null ? 403 : 404)
              .with("hasOwn", !own.isEmpty())
              .with("confined", login.isConfined()));
    }
    return false;
  }

  private static String returnRoute(HttpServletRequest request, Map<String, String> query) {
    String route = Urls.withQuery(request.getRequestURI(), query);
    return route.length() < 1000 && route.matches("[\\w/.~%=&?*:@+-]*") ? route : Routes.ADMIN;
  }
}
