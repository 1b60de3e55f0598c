package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.RevokedTokens;
import dev.lintel.base.api.PresentedToken;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.protocol.signing.Jwts;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Tells whether an access token is still good. */
@Component
public final class AccessTokens {
  private final Jwts jwts;
  private final Clients clients;
  private final Grants grants;
  private final RevokedTokens revoked;
  private final Tenants tenants;
  private final GrantValidity validity;
  private final Clock clock;
  private final ApiAccess apis;

  AccessTokens(
      Jwts jwts,
      Clients clients,
      Grants grants,
      RevokedTokens revoked,
      Tenants tenants,
      GrantValidity validity,
      Clock clock,
      ApiAccess apis) {
    this.apis = apis;
    this.jwts = jwts;
    this.clients = clients;
    this.grants = grants;
    this.revoked = revoked;
    this.tenants = tenants;
    this.validity = validity;
    this.clock = clock;
  }

  public Optional<AccessToken> read(String text) {
    return jwts.verify(Jwts.Type.ACCESS_TOKEN, text)
        .filter(Jwts.Verified::published)
        .map(verified -> new AccessToken(verified.claims()))
        .filter(token -> clock.instant().isBefore(token.expiresAt()));
  }

  /** The same for a bearer, who is told if they have picked another token of the response. */
  public Optional<AccessToken> read(PresentedToken presented) {
    Optional<AccessToken> token = read(presented.value());
    if (token.isEmpty() && jwts.verify(Jwts.Type.ID_TOKEN, presented.value()).isPresent()) {
      throw presented.invalid("This is an ID token. Send the access_token.");
    } else if (token.isEmpty() && GrantTokenCodec.looksLikeRefreshToken(presented.value())) {
      throw presented.invalid("This is a refresh token. Send the access_token.");
    }
    return token;
  }

  /** For a person's token that is active: how things stand in its own tenant and profile. */
  Optional<GrantState> grantState(AccessToken token) {
    UUID grantId = token.grantId();
    return grantId == null
        ? Optional.empty()
        : grants
            .find(grantId, token.tenantContext(), token.id())
            .filter(
                grantState ->
                    token.isExchanged()
                        ? holdsAllAlong(token.chain(), grantState)
                        : clients
                            .find(token.clientId())
                            .filter(client -> validity.isStillValid(client, grantState))
                            .isPresent());
  }

  /** The first token is the grant's own, and each further one a service's. */
  private boolean holdsAllAlong(List<AccessToken.Link> chain, GrantState grantState) {
    return clients
            .find(chain.get(0).clientId())
            .filter(client -> validity.isStillValid(client, grantState))
            .isPresent()
        && chain.stream()
            .skip(1)
            .allMatch(
                link ->
                    link.jti().startsWith(clients.epoch(link.clientId()) + ".")
                        && clients
                            .find(link.clientId())
                            .filter(
                                client ->
                                    client.may(Client.TOKEN_EXCHANGE)
                                        && validity.admits(client, grantState))
                            .isPresent())
        && !revoked.containsAny(chain.stream().map(AccessToken.Link::jti).toList());
  }

  boolean isActiveMachineToken(AccessToken token) {
    String tenant = token.text("tenant");
    return token.grantId() == null
        && clients
            .find(token.clientId())
            .filter(client -> client.may(Client.CLIENT_CREDENTIALS))
            .filter(client -> Objects.equals(client.tenant(), tenant))
            // Its API may have been removed.
            .filter(
                client ->
                    !client.selfRegistered()
                        || token.scopes().stream().anyMatch(Scopes.OWN_API::contains)
                        || apis.openTo(client).containsAll(token.audience()))
            .isPresent()
        && (tenant == null || tenants.findActive(tenant).isPresent())
        && token.id().startsWith(clients.epoch(token.clientId()) + ".")
        && !revoked.contains(token.id());
  }
}
