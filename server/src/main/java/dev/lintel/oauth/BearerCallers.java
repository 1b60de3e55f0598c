package dev.lintel.oauth;

import dev.lintel.accounts.Accounts;
import dev.lintel.api.Caller;
import dev.lintel.api.Callers;
import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.events.Actor;
import dev.lintel.platform.Issuer;
import dev.lintel.sessions.Login;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Tells the API who is behind an access token, and what they are now. */
@Component
final class BearerCallers implements Callers {
  private final AccessTokens accessTokens;
  private final Clients clients;
  private final Accounts accounts;
  private final Issuer issuer;

  BearerCallers(AccessTokens accessTokens, Clients clients, Accounts accounts, Issuer issuer) {
    this.accessTokens = accessTokens;
    this.clients = clients;
    this.accounts = accounts;
    this.issuer = issuer;
  }

  @Override
  public Optional<Caller> identify(String bearerToken) {
    return accessTokens
        .read(bearerToken)
        .filter(token -> token.audience().equals(List.of(issuer.url())))
        .flatMap(token -> clients.find(token.clientId()).flatMap(client -> caller(token, client)));
  }

  /** A person acts with their own platform role, never with that of the client they use. */
  private Optional<Caller> caller(AccessToken token, Client client) {
    Set<String> scopes = token.scopes();
    scopes.retainAll(client.scopes());
    if (accessTokens.isActiveMachineToken(token)) {
      return Optional.of(
          new Caller(Actor.client(client.clientId()), scopes, client.platformRole(), null));
    }
    return accessTokens
        .standing(token)
        .map(
            standing -> {
              Login login = standing.grant().login();
              var self =
                  new Caller.Self(
                      login.userId(),
                      login.sessionId(),
                      login.time(),
                      login.hasTwoFactors(),
                      client.clientId(),
                      standing.seat().tenantId());
              String role = accounts.find(login.userId()).orElseThrow().person().platformRole();
              return new Caller(Actor.user(login.userId()), scopes, role, self);
            });
  }
}
