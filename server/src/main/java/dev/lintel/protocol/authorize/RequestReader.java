package dev.lintel.protocol.authorize;

import dev.lintel.authn.flow.CodeVerifications;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.Providers;
import dev.lintel.protocol.claims.TokenAudience;
import dev.lintel.protocol.clientproofs.ClientJwts;
import dev.lintel.protocol.token.SignInScopes;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationToken;
import org.springframework.stereotype.Component;

/** Reads an authorization request, whether it comes through the browser, signed, or pushed. */
@Component
final class RequestReader {
  /** Who signs in is settled by the gate, after Spring's part is over. */
  static final Authentication NOBODY_YET =
      UsernamePasswordAuthenticationToken.unauthenticated("", "");

  private final ClientJwts jwts;
  private final IdTokenHints hints;
  private final Providers providers;
  private final CodeVerifications codeVerifications;
  private final Issuer issuer;
  private final Clock clock;
  private final SignInScopes scopes;
  private final ApiAccess apis;

  RequestReader(
      ClientJwts jwts,
      IdTokenHints hints,
      Providers providers,
      CodeVerifications codeVerifications,
      Issuer issuer,
      Clock clock,
      SignInScopes scopes,
      ApiAccess apis) {
    this.apis = apis;
    this.jwts = jwts;
    this.hints = hints;
    this.providers = providers;
    this.codeVerifications = codeVerifications;
    this.issuer = issuer;
    this.clock = clock;
    this.scopes = scopes;
  }

  /** Spring's converter would refuse some requests before their address could be verified. */
  static OAuth2AuthorizationCodeRequestAuthenticationToken convert(
      HttpServletRequest request, String clientId) {
    Map<String, Object> parameters = new HashMap<>();
    for (String name : request.getParameterMap().keySet()) {
      List<String> values = Parameters.several(request, name);
      if (!values.isEmpty()) {
        parameters.put(name, values.size() == 1 ? values.get(0) : values.toArray(String[]::new));
      }
    }
    return token(clientId, parameters);
  }

  /** Of a request with a request object, only what is inside counts (RFC 9101 6.3). */
  AuthorizationRequest open(
      OAuth2AuthorizationCodeRequestAuthenticationToken token, Client client) {
    AuthorizationRequest outer = new AuthorizationRequest(token, client, false);
    String object = outer.get("request");
    if (object == null || !client.keys().canSign()) {
      return outer;
    }
    Map<String, Object> parameters = new HashMap<>();
    jwts.requestObject(object, client)
        .forEachEntry(
            (name, value) ->
                parameters.put(
                    name,
                    name.equals("resource")
                        ? ProviderCalls.texts(value).toArray(String[]::new)
                        : value.isContainer() ? value.toString() : value.asString("")));
    return new AuthorizationRequest(token(client.clientId(), parameters), client, true);
  }

  SignInRequest accept(AuthorizationRequest sent, Callback callback) {
    (callback.device() == null ? AuthorizationChecks.FOR_BROWSERS : AuthorizationChecks.FOR_DEVICES)
        .forEach(check -> check.accept(sent));
    if (!codeVerifications.prompts().containsAll(sent.prompts())) {
      throw Problem.invalidRequest("The prompt create needs registration, which is not open.");
    }
    AuthorizationRequest request = towardsItsResources(sent);
    return request.toSignIn(
        scopes.of(request.client(), request.token().getScopes()),
        hints,
        providers,
        callback,
        clock.instant());
  }

  /** The request with its resources settled, and its client as it stands towards them. */
  private AuthorizationRequest towardsItsResources(AuthorizationRequest sent) {
    List<String> resources =
        apis.resources(sent.client(), sent.resources(), sent.token().getScopes());
    List<String> open = apis.openTo(sent.client());
    List<String> others = resources.stream().filter(api -> !api.equals(issuer.url())).toList();
    if (!open.containsAll(others)) {
      throw TokenAudience.invalidTarget(others, open);
    }
    return new AuthorizationRequest(
            sent.token(), apis.towards(sent.client(), resources), sent.signed())
        .changed(parameters -> parameters.put("resource", resources.toArray(String[]::new)));
  }

  static OAuth2AuthorizationCodeRequestAuthenticationToken token(
      String clientId, Map<String, Object> parameters) {
    parameters.values().removeIf(""::equals);
    for (String name : List.of("redirect_uri", "state")) {
      if (parameters.get(name) instanceof String[]) {
        throw Problem.invalidRequest(Parameters.repeated(name));
      }
    }
    return new OAuth2AuthorizationCodeRequestAuthenticationToken(
        Routes.AUTHORIZE,
        clientId,
        NOBODY_YET,
        (String) parameters.get("redirect_uri"),
        (String) parameters.get("state"),
        Scopes.requested(parameters.get("scope") instanceof String scope ? scope : null),
        parameters);
  }
}
