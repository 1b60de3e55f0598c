package dev.lintel.protocol.authorize;

import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.ChosenLanguage;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.users.Accounts;
import dev.lintel.protocol.logout.FrontChannelLogouts;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * OpenID Connect RP-Initiated Logout 1.0. An app that shows an ID token of this session is obeyed
 * at once; anyone else could be any site, so the person is asked first.
 */
@Controller
final class LogoutController {
  private static final String CONFIRM = Routes.LOGOUT + "/confirm";
  private static final String PURPOSE = "logout";

  /**
   * A validated request.
   *
   * @param doubtedSession one that a hint names whose key was withdrawn
   * @param target where to go afterwards, with the app's state
   */
  record Logout(
      @Nullable UUID hintedSession,
      @Nullable UUID doubtedSession,
      @Nullable String target,
      @Nullable String locales) {}

  private final IdTokenHints hints;
  private final Clients clients;
  private final Sessions sessions;
  private final SessionCookie cookie;
  private final SealedForms forms;
  private final Pages pages;
  private final Issuer issuer;
  private final ChosenLanguage language;
  private final Accounts accounts;
  private final FrontChannelLogouts frontChannel;

  LogoutController(
      IdTokenHints hints,
      Clients clients,
      Sessions sessions,
      SessionCookie cookie,
      SealedForms forms,
      Pages pages,
      Issuer issuer,
      ChosenLanguage language,
      Accounts accounts,
      FrontChannelLogouts frontChannel) {
    this.hints = hints;
    this.clients = clients;
    this.sessions = sessions;
    this.cookie = cookie;
    this.forms = forms;
    this.pages = pages;
    this.issuer = issuer;
    this.language = language;
    this.accounts = accounts;
    this.frontChannel = frontChannel;
  }

  @RequestMapping(
      path = Routes.LOGOUT,
      method = {RequestMethod.GET, RequestMethod.POST})
  @Allowed(Who.ANYONE)
  void logout(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Optional<Session> session = cookie.session(request);
    Logout logout =
        read(
            Parameters.all(request),
            language.of(
                request,
                session
                    .flatMap(found -> accounts.find(found.login().userId()))
                    .map(account -> account.person().languages())
                    .orElse("")));
    if (request.getMethod().equals("HEAD")) {
      return;
    }
    if (request.getMethod().equals("POST") && !cookie.isPresent(request)) {
      pages.repeatAsGet(request, response);
      return;
    }
    if (session.isPresent() && !session.get().id().equals(logout.hintedSession())) {
      ask(request, response, logout);
    } else if (logout.doubtedSession() != null && sessions.isLive(logout.doubtedSession())) {
      pages.show(request, response, Page.notice("not_signed_out").in(logout.locales()));
    } else {
      end(request, response, logout);
      finish(request, response, logout);
    }
  }

  @PostMapping(CONFIRM)
  @Allowed(Who.ANYONE)
  void confirm(HttpServletRequest request, HttpServletResponse response) {
    Optional<SealedForms.Opened<Logout>> form = open(request);
    if (form.filter(SealedForms.Opened::sameBrowser).isEmpty()) {
      pages.redirect(response, issuer.resolve(Routes.LOGOUT));
      return;
    }
    if (Parameters.find(request, "decision").filter("deny"::equals).isEmpty()) {
      end(request, response, form.get().state());
    }
    pages.redirect(
        response, issuer.resolve(CONFIRM) + "?request=" + request.getParameter("request"));
  }

  /** Where the confirmation's POST leads. It shows whether the session has ended. */
  @GetMapping(CONFIRM)
  @Allowed(Who.ANYONE)
  void result(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Logout logout =
        open(request).map(SealedForms.Opened::state).orElse(new Logout(null, null, null, null));
    if (cookie.session(request).isPresent()) {
      pages.show(request, response, Page.notice("still_signed_in").in(logout.locales()));
    } else {
      finish(request, response, logout);
    }
  }

  private Logout read(Map<String, String> parameters, @Nullable String locales) {
    String token = parameters.get("id_token_hint");
    String clientId = parameters.get("client_id");
    // JavaScript sends these words for a token that the app has lost.
    IdTokenHints.Hint hint =
        token == null || token.equals("undefined") || token.equals("null")
            ? null
            : hints.read(token, clientId);
    return new Logout(
        hint != null && hint.trusted() ? hint.sessionId() : null,
        hint != null && !hint.trusted() ? hint.sessionId() : null,
        target(hint == null ? clientId : hint.clientId(), parameters),
        locales);
  }

  /** Without a client there is nothing to check the address against, so it is not used. */
  private @Nullable String target(@Nullable String clientId, Map<String, String> parameters) {
    String uri = parameters.get("post_logout_redirect_uri");
    String state = State.checked(parameters.get("state"));
    if (uri == null || clientId == null) {
      return null;
    }
    Client client =
        clients
            .find(clientId)
            .orElseThrow(
                () ->
                    Problem.invalidRequest(
                        "No active client has the client_id "
                            + Parameters.quoted(clientId)
                            + ", so the post_logout_redirect_uri cannot be checked."));
    if (!client.acceptsLogoutRedirect(uri)) {
      throw Problem.invalidRequest(
          "The post_logout_redirect_uri "
              + Parameters.quoted(uri)
              + " is not one of this client's post_logout_redirect_uris.");
    }
    if (client.isUnvetted()) {
      return null;
    }
    return state == null ? uri : Urls.withQuery(uri, Map.of("state", state));
  }

  private void ask(HttpServletRequest request, HttpServletResponse response, Logout logout)
      throws IOException {
    Page page =
        Page.of("logout")
            .in(logout.locales())
            .with("flow", forms.seal(request, response, PURPOSE, logout));
    pages.show(request, response, logout.target() == null ? page : page.leadingTo(logout.target()));
  }

  /** The hinted session ends even without its cookie, which a mobile app's browser may lack. */
  private void end(HttpServletRequest request, HttpServletResponse response, Logout logout) {
    Stream.concat(
            cookie.session(request).map(Session::id).stream(),
            Stream.ofNullable(logout.hintedSession()))
        .distinct()
        .forEach(id -> sessions.end(id, "logout"));
    if (cookie.isPresent(request)) {
      cookie.clear(response);
    }
  }

  private void finish(HttpServletRequest request, HttpServletResponse response, Logout logout)
      throws IOException {
    List<String> frames = frontChannel.takeDue(request, response);
    if (logout.target() == null) {
      pages.show(request, response, Page.notice("signed_out").in(logout.locales()).loading(frames));
    } else {
      pages.leave(request, response, logout.target(), logout.locales(), frames);
    }
  }

  private Optional<SealedForms.Opened<Logout>> open(HttpServletRequest request) {
    return Parameters.find(request, "request")
        .flatMap(text -> forms.open(request, PURPOSE, text, Logout.class));
  }
}
