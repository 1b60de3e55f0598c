package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Devices;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.protocol.claims.TokenClaims;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Says what an access token stands for now, in the members of RFC 7662. */
@Component
public final class TokenDescriptions {
  private final AccessTokens accessTokens;
  private final TokenClaims tokenClaims;
  private final Clients clients;
  private final Tenants tenants;

  TokenDescriptions(
      AccessTokens accessTokens, TokenClaims tokenClaims, Clients clients, Tenants tenants) {
    this.accessTokens = accessTokens;
    this.tokenClaims = tokenClaims;
    this.clients = clients;
    this.tenants = tenants;
  }

  /** Empty unless it is active. */
  public Optional<Map<String, Object>> of(AccessToken token, boolean withDevice) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("token_type", token.binding().jkt() == null ? "Bearer" : "DPoP");
    token.claims().forEachEntry(members::put);
    members.keySet().removeAll(TokenClaims.SUBJECT);
    if (accessTokens.isActiveMachineToken(token)) {
      return clients
          .find(token.clientId())
          .map(
              client -> {
                members.putAll(
                    tokenClaims.ofMachine(
                        client,
                        Optional.ofNullable(client.tenant())
                            .flatMap(tenants::findActive)
                            .orElse(null),
                        token.scopes()));
                return members;
              });
    }
    return accessTokens
        .grantState(token)
        .map(
            grantState -> {
              members.putAll(tokenClaims.ofPerson(grantState, token.scopes(), token.actor()));
              if (withDevice) {
                members.putAll(Devices.describe(grantState.grant()));
              }
              return members;
            });
  }
}
