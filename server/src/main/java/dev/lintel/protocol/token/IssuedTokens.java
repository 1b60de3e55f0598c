package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.directory.clients.Client;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2RefreshToken;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AccessTokenAuthenticationToken;

/** The tokens of a response, and what the trail is to say of them once they are sent. */
public final class IssuedTokens extends OAuth2AccessTokenAuthenticationToken {
  private final transient Issuance issuance;

  /** {@code grantState} is null for a machine. */
  record Issuance(
      Client client,
      OAuth2AccessToken token,
      String tokenId,
      @Nullable UUID tenantId,
      @Nullable GrantState grantState) {}

  IssuedTokens(
      AuthenticatedClient caller,
      Issuance issuance,
      @Nullable OAuth2RefreshToken refresh,
      Map<String, Object> more) {
    super(AuthenticatedClient.registered(caller.client()), caller, issuance.token(), refresh, more);
    this.issuance = issuance;
  }

  public Issuance issuance() {
    return issuance;
  }

  IssuedTokens with(String name, String value) {
    Map<String, Object> more = new HashMap<>(getAdditionalParameters());
    more.put(name, value);
    return new IssuedTokens(AuthenticatedClient.of(this), issuance, getRefreshToken(), more);
  }
}
