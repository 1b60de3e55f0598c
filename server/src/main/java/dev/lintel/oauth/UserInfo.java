package dev.lintel.oauth;

import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.clients.Scopes;
import dev.lintel.platform.Problem;
import dev.lintel.sessions.Standing;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.web.DefaultBearerTokenResolver;
import org.springframework.stereotype.Component;

/** OIDC Core 5.3. */
@Component
final class UserInfo extends Handler<BearerTokenAuthenticationToken> {
  private final DefaultBearerTokenResolver bearer = new DefaultBearerTokenResolver();
  private final AccessTokens accessTokens;
  private final Contexts contexts;
  private final Clients clients;

  UserInfo(AccessTokens accessTokens, Contexts contexts, Clients clients) {
    super(BearerTokenAuthenticationToken.class);
    this.accessTokens = accessTokens;
    this.contexts = contexts;
    this.clients = clients;
    bearer.setAllowFormEncodedBodyParameter(true);
  }

  Authentication convert(HttpServletRequest request) {
    String token;
    try {
      token = bearer.resolve(request);
    } catch (OAuth2AuthenticationException e) {
      throw carry(
          e.getError().getErrorCode().equals("invalid_token")
              ? invalidToken()
              : refusal(400, "invalid_request", "Send one access token, once."));
    }
    if (token == null) { // RFC 6750 3.1: no error code in the challenge
      throw carry(
          new Problem(
              401, "invalid_token", "Send an access token.", Map.of("WWW-Authenticate", "Bearer")));
    }
    return new BearerTokenAuthenticationToken(token);
  }

  @Override
  Authentication handle(BearerTokenAuthenticationToken request) {
    try {
      return new Replies.Body(claims(request.getToken()));
    } catch (RuntimeException e) {
      throw carry(Problem.of(e));
    }
  }

  private Map<String, Object> claims(String text) {
    AccessToken token = accessTokens.read(text).orElseThrow(UserInfo::invalidToken);
    if (!token.scopes().contains(Scopes.OPENID)) {
      throw refusal(403, "insufficient_scope", "The access token lacks the scope openid.");
    }
    Standing standing = accessTokens.standing(token).orElseThrow(UserInfo::invalidToken);
    Map<String, Object> claims = contexts.claims(standing, token.scopes());
    Client client = clients.find(token.clientId()).orElseThrow(UserInfo::invalidToken);
    claims.putAll(
        contexts.personClaims(client, standing.grant(), token.scopes(), ClaimsParameter.USER_INFO));
    return claims;
  }

  private static Problem invalidToken() {
    return refusal(401, "invalid_token", "The access token is unknown, expired or revoked.");
  }

  private static Problem refusal(int status, String code, String detail) {
    return new Problem(
        status, code, detail, Map.of("WWW-Authenticate", "Bearer error=\"" + code + "\""));
  }

  /** Spring's filter would call any other exception a bad request, and quote it to the caller. */
  private static OAuth2AuthenticationException carry(Problem problem) {
    return new OAuth2AuthenticationException(new OAuth2Error(problem.code()), problem);
  }
}
