package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Devices;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.protocol.claims.TokenClaims;
import dev.lintel.protocol.claims.TokenSubject;
import dev.lintel.protocol.claims.TokenSubjects;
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
  private final TokenSubjects subjects;

  TokenDescriptions(
      AccessTokens accessTokens,
      TokenClaims tokenClaims,
      Clients clients,
      Tenants tenants,
      TokenSubjects subjects) {
    this.accessTokens = accessTokens;
    this.tokenClaims = tokenClaims;
    this.clients = clients;
    this.tenants = tenants;
    this.subjects = subjects;
  }

  /** Empty unless it is active. */
  public Optional<Map<String, Object>> of(AccessToken token, boolean withDevice) {
    Client client = clients.find(token.clientId()).orElse(null);
    if (client == null) {
      return Optional.empty();
    } else if (accessTokens.isActiveMachineToken(token)) {
      Tenant tenant =
          Optional.ofNullable(client.tenant()).flatMap(tenants::findActive).orElse(null);
      return Optional.of(members(token, subjects.ofMachine(client, tenant, token.scopes())));
    }
    return accessTokens
        .grantState(token)
        .map(
            grantState -> {
              Map<String, Object> members =
                  members(
                      token,
                      subjects.ofPerson(client, grantState, token.scopes()).asIn(token.claims()));
              if (withDevice) {
                members.putAll(Devices.describe(grantState.grant()));
              }
              return members;
            });
  }

  private Map<String, Object> members(AccessToken token, TokenSubject subject) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("token_type", token.binding().jkt() == null ? "Bearer" : "DPoP");
    members.putAll(tokenClaims.introspection(subject, token.claims()));
    return members;
  }
}
