package dev.lintel.protocol.authorize;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.AuthorizationResponder;
import dev.lintel.authn.flow.SignIn;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.steps.Callback;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.protocol.token.Handler;
import dev.lintel.protocol.token.ProtocolLog;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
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
public final class AuthorizationEndpoint
    extends Handler<OAuth2AuthorizationCodeRequestAuthenticationToken> {
  /** A mistake that the app is told of at its verified address. */
  private static final class Redirected extends OAuth2AuthenticationException {
    private final transient Callback callback;

    Redirected(Callback callback, Problem problem) {
      super(new OAuth2Error(problem.code(), problem.detail(), null));
      this.callback = callback;
    }
  }

  private final Clients clients;
  private final RequestReader reader;
  private final PushedRequests pushed;
  private final SignIn signIn;
  private final AuthorizationResponder responder;
  private final SessionCookie cookie;
  private final Pages pages;
  private final ProtocolLog log;

  AuthorizationEndpoint(
      Clients clients,
      RequestReader reader,
      PushedRequests pushed,
      SignIn signIn,
      AuthorizationResponder responder,
      SessionCookie cookie,
      Pages pages,
      ProtocolLog log) {
    super(OAuth2AuthorizationCodeRequestAuthenticationToken.class);
    this.clients = clients;
    this.reader = reader;
    this.pushed = pushed;
    this.signIn = signIn;
    this.responder = responder;
    this.cookie = cookie;
    this.pages = pages;
    this.log = log;
  }

  public static Authentication convert(HttpServletRequest request) {
    return RequestReader.convert(
        request,
        Parameters.find(request, "client_id")
            .filter(id -> !id.isBlank())
            .orElseThrow(() -> Problem.invalidRequest("The parameter client_id is missing.")));
  }

  @Override
  protected Authentication handle(OAuth2AuthorizationCodeRequestAuthenticationToken token) {
    Client client =
        clients
            .find(token.getClientId())
            .orElseThrow(
                () ->
                    Problem.invalidRequest(
                        "No active client has the client_id "
                            + Parameters.quoted(token.getClientId())
                            + "."));
    if (token.getAdditionalParameters().get("request_uri") instanceof String uri
        && PushedRequests.isOne(uri)) {
      return new AcceptedAuthorization(client, pushed.find(uri, client));
    }
    AuthorizationRequest request = reader.open(token, client);
    Callback callback = request.callback(false);
    try {
      if (client.security().demandsPush()) {
        throw Problem.invalidRequest(
            "This client must push its requests, and send only the request_uri here.");
      }
      return new AcceptedAuthorization(client, reader.accept(request, callback));
    } catch (Problem problem) {
      if (client.isUnvetted()) {
        throw problem;
      }
      log.refused(client.clientId(), Routes.AUTHORIZE, problem, null);
      throw new Redirected(callback, problem);
    }
  }

  public void beginSignIn(
      HttpServletRequest request, HttpServletResponse response, Authentication result)
      throws IOException {
    if (request.getMethod().equals("POST") && !cookie.isPresent(request)) {
      pages.repeatAsGet(request, response);
    } else {
      AcceptedAuthorization accepted = (AcceptedAuthorization) result;
      signIn.begin(request, response, accepted.client(), accepted.signIn());
    }
  }

  public void sendError(
      HttpServletRequest request, HttpServletResponse response, AuthenticationException failure)
      throws IOException {
    Redirected mistake = (Redirected) failure;
    OAuth2Error error = mistake.getError();
    responder.refused(
        request,
        response,
        mistake.callback,
        error.getErrorCode(),
        requireNonNull(error.getDescription()));
  }
}
