package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.RevokedTokens;
import dev.lintel.base.recording.Actor;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2TokenRevocationAuthenticationToken;
import org.springframework.stereotype.Component;

/**
 * RFC 7009. A refresh token ends its whole grant, an access token only itself. The answer is the
 * same for a token that is unknown or another client's, which stays as it was.
 */
@Component
public final class Revocation extends Handler<OAuth2TokenRevocationAuthenticationToken> {
  private final GrantTokenCodec grantTokens;
  private final Grants grants;
  private final AccessTokens accessTokens;
  private final RevokedTokens revoked;

  Revocation(
      GrantTokenCodec grantTokens,
      Grants grants,
      AccessTokens accessTokens,
      RevokedTokens revoked) {
    super(OAuth2TokenRevocationAuthenticationToken.class);
    this.grantTokens = grantTokens;
    this.grants = grants;
    this.accessTokens = accessTokens;
    this.revoked = revoked;
  }

  @Override
  protected Authentication handle(OAuth2TokenRevocationAuthenticationToken request) {
    String clientId = AuthenticatedClient.of(request).client().clientId();
    grantTokens
        .readRefreshToken(request.getToken())
        .ifPresent(ticket -> grants.revoke(ticket.grantId(), clientId, "client_request"));
    accessTokens
        .read(request.getToken())
        .filter(token -> token.clientId().equals(clientId))
        .ifPresent(
            token ->
                revoked.add(
                    token.id(),
                    token.expiresAt(),
                    Actor.client(clientId),
                    event ->
                        event
                            .in(token.tenantContext().tenantId())
                            .with("user_id", token.grantId() == null ? null : token.text("sub"))
                            .with("reason", "client_request")));
    return request;
  }
}
