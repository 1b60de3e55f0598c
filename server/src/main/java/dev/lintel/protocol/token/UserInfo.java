package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.api.PresentedToken;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.protocol.claims.TokenClaims;
import dev.lintel.protocol.claims.TokenSubjects;
import dev.lintel.protocol.clientproofs.ProofOfPossession;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.Optional;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.server.resource.web.DefaultBearerTokenResolver;
import org.springframework.stereotype.Component;

/** OIDC Core 5.3. */
@Component
public final class UserInfo {
  private final DefaultBearerTokenResolver bearer = new DefaultBearerTokenResolver();
  private final AccessTokens accessTokens;
  private final TokenClaims tokenClaims;
  private final Clients clients;
  private final ProofOfPossession possession;
  private final TokenSubjects subjects;

  UserInfo(
      AccessTokens accessTokens,
      TokenClaims tokenClaims,
      Clients clients,
      ProofOfPossession possession,
      TokenSubjects subjects) {

    this.accessTokens = accessTokens;
    this.tokenClaims = tokenClaims;
    this.clients = clients;
    this.possession = possession;
    bearer.setAllowFormEncodedBodyParameter(true);
    this.subjects = subjects;
  }

  /** All is done here and not in a provider, since a bound token needs the request. */
  public Authentication answer(HttpServletRequest request) {
    try {
      PresentedToken presented = presented(request);
      AccessToken token = accessTokens.read(presented).orElseThrow(() -> invalid(presented));
      Client client = clients.find(token.clientId()).orElseThrow(() -> invalid(presented));
      possession.require(
          request, presented, token.binding(), client, () -> possession.here(request));
      return new ProtocolResponses.Body(claims(presented, token, client));
    } catch (RuntimeException e) {
      throw carry(Problem.of(e));
    }
  }

  private PresentedToken presented(HttpServletRequest request) {
    try {
      // RFC 6750 3.1: no error code in the challenge
      return PresentedToken.in(request)
          .filter(token -> token.withDpop() || request.getParameter("access_token") == null)
          .or(
              () ->
                  Optional.ofNullable(bearer.resolve(request))
                      .map(token -> new PresentedToken(token, false)))
          .orElseThrow(
              () ->
                  new Problem(
                      401,
                      "invalid_token",
                      "Send an access token as \"Authorization: Bearer\", and not in the address.",
                      Map.of("WWW-Authenticate", "Bearer")));
    } catch (OAuth2AuthenticationException e) {
      throw e.getError().getErrorCode().equals("invalid_token")
          ? invalid(new PresentedToken("", false))
          : refusal(400, "invalid_request", "Send one access token, once.");
    }
  }

  private Map<String, Object> claims(PresentedToken presented, AccessToken token, Client client) {
    if (!token.scopes().contains(Scopes.OPENID)) {
      throw refusal(403, "insufficient_scope", "The access token lacks the scope openid.");
    }
    GrantState grantState = accessTokens.grantState(token).orElseThrow(() -> invalid(presented));
    return tokenClaims.userInfo(
        subjects.ofPerson(client, grantState, token.scopes()).asIn(token.claims()));
  }

  private static Problem invalid(PresentedToken token) {
    return token.invalid("The access token is unknown, expired or revoked.");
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
