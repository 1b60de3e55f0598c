package dev.lintel.oauth;

import static java.util.Objects.requireNonNull;

import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.platform.Formats;
import dev.lintel.platform.Problem;
import dev.lintel.providers.Providers;
import dev.lintel.sessions.SessionCookie;
import dev.lintel.signin.Callback;
import dev.lintel.signin.Detours;
import dev.lintel.signin.Handover;
import dev.lintel.signin.SignIn;
import dev.lintel.signin.SignInRequest;
import dev.lintel.web.Pages;
import dev.lintel.web.Parameters;
import dev.lintel.web.Routes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationToken;
import org.springframework.stereotype.Component;

/**
 * The authorization endpoint (RFC 6749 4.1.1). A mistake is shown on a page until the redirect
 * address is known to be the client's, and is sent to that address from then on (4.1.2.1).
 */
@Component
final class Authorization extends Handler<OAuth2AuthorizationCodeRequestAuthenticationToken> {
  /** Who signs in is settled by the gate, after Spring's part is over. */
  private static final Authentication NOBODY_YET =
      UsernamePasswordAuthenticationToken.unauthenticated("", "");

  /** A request with its verified client, as Spring's filter passes it to the success handler. */
  private static final class Accepted extends OAuth2AuthorizationCodeRequestAuthenticationToken {
    private final transient Client client;
    private final transient SignInRequest signIn;

    Accepted(Client client, SignInRequest signIn) {
      super(Routes.AUTHORIZE, client.clientId(), NOBODY_YET, null, null, Set.of(), Map.of());
      this.client = client;
      this.signIn = signIn;
    }
  }

  /** A mistake that the app is told of at its verified address. */
  private static final class Redirected extends OAuth2AuthenticationException {
    private final transient Callback callback;

    Redirected(Callback callback, Problem problem) {
      super(new OAuth2Error(problem.code(), problem.detail(), null));
      this.callback = callback;
    }
  }

  private final Clients clients;
  private final IdTokenHints hints;
  private final SignIn signIn;
  private final Detours detours;
  private final Handover handover;
  private final SessionCookie cookie;
  private final Pages pages;
  private final Clock clock;
  private final Providers providers;
  private final ProtocolLog log;

  Authorization(
      Clients clients,
      IdTokenHints hints,
      SignIn signIn,
      Detours detours,
      Handover handover,
      SessionCookie cookie,
      Pages pages,
      Clock clock,
      Providers providers,
      ProtocolLog log) {
    super(OAuth2AuthorizationCodeRequestAuthenticationToken.class);
    this.log = log;
    this.providers = providers;
    this.clients = clients;
    this.hints = hints;
    this.signIn = signIn;
    this.detours = detours;
    this.handover = handover;
    this.cookie = cookie;
    this.pages = pages;
    this.clock = clock;
  }

  /** Spring's converter would refuse some requests before their address could be verified. */
  static Authentication convert(HttpServletRequest request) {
    Map<String, Object> parameters = new HashMap<>();
    request
        .getParameterMap()
        .forEach((name, values) -> parameters.put(name, values.length == 1 ? values[0] : values));
    parameters.values().removeIf(""::equals);
    return new OAuth2AuthorizationCodeRequestAuthenticationToken(
        Routes.AUTHORIZE,
        Parameters.find(request, "client_id")
            .filter(id -> !id.isBlank())
            .orElseThrow(() -> Problem.invalidRequest("The parameter client_id is missing.")),
        NOBODY_YET,
        Parameters.find(request, "redirect_uri").orElse(null),
        Parameters.find(request, "state").orElse(null),
        Formats.words(request.getParameter("scope")),
        parameters);
  }

  @Override
  Authentication handle(OAuth2AuthorizationCodeRequestAuthenticationToken token) {
    Client client =
        clients
            .find(token.getClientId())
            .orElseThrow(() -> Problem.invalidRequest("No active client has this client_id."));
    AuthorizationRequest request = new AuthorizationRequest(token, client);
    Callback callback = request.callback();
    try {
      AuthorizationChecks.run(request);
      if (!detours.prompts().containsAll(request.prompts())) {
        throw Problem.invalidRequest("The prompt create needs registration, which is not open.");
      }
      return new Accepted(client, request.toSignIn(hints, providers, clock.instant()));
    } catch (Problem problem) {
      log.refused(client.clientId(), Routes.AUTHORIZE, problem, null);
      throw new Redirected(callback, problem);
    }
  }

  void beginSignIn(HttpServletRequest request, HttpServletResponse response, Authentication result)
      throws IOException {
    if (request.getMethod().equals("POST") && !cookie.isPresent(request)) {
      pages.repeatAsGet(request, response);
    } else {
      Accepted accepted = (Accepted) result;
      signIn.begin(request, response, accepted.client, accepted.signIn);
    }
  }

  void sendError(
      HttpServletRequest request, HttpServletResponse response, AuthenticationException failure)
      throws IOException {
    Redirected mistake = (Redirected) failure;
    OAuth2Error error = mistake.getError();
    handover.refused(
        request,
        response,
        mistake.callback,
        error.getErrorCode(),
        requireNonNull(error.getDescription()));
  }
}
