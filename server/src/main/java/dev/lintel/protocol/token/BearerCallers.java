package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.StaffRule;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Callers;
import dev.lintel.base.api.PresentedToken;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.apikeys.ApiKeys;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.RequestLimits;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.protocol.clientproofs.ProofOfPossession;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Tells the API who is behind an access token or an API key, and what they are now. */
@Component
final class BearerCallers implements Callers {
  private final AccessTokens accessTokens;
  private final ApiKeys apiKeys;
  private final Clients clients;
  private final RequestLimits limits;
  private final StaffRule staff;
  private final Issuer issuer;
  private final ProofOfPossession possession;

  BearerCallers(
      AccessTokens accessTokens,
      ApiKeys apiKeys,
      Clients clients,
      RequestLimits limits,
      StaffRule staff,
      Issuer issuer,
      ProofOfPossession possession) {
    this.accessTokens = accessTokens;
    this.apiKeys = apiKeys;
    this.clients = clients;
    this.limits = limits;
    this.staff = staff;
    this.issuer = issuer;
    this.possession = possession;
  }

  @Override
  public Optional<Caller> identify(
      PresentedToken presented,
      Audience audience,
      HttpServletRequest request,
      HttpServletResponse response) {
    String bearerToken = presented.value();
    if (ApiKeys.looksLikeOne(bearerToken)) {
      return apiKeys
          .findActive(bearerToken)
          .filter(key -> key.isForLintel() && !presented.withDpop())
          .map(
              key -> {
                apiKeys.use(key).headers().forEach(response::setHeader);
                return new Caller(
                    Actor.apiKey(key.id()),
                    Set.copyOf(key.definition().scopes()),
                    null,
                    null,
                    key.tenantId(),
                    null,
                    key.definition().roles());
              });
    }
    return accessTokens
        .read(presented)
        .filter(token -> audience == Audience.ANY || token.audience().equals(List.of(issuer.url())))
        .flatMap(
            token ->
                clients
                    .find(token.clientId())
                    .flatMap(
                        client -> {
                          possession.require(
                              request,
                              presented,
                              token.binding(),
                              client,
                              () -> possession.here(request));
                          return caller(token, client, response);
                        }));
  }

  /** A person acts with their own roles, never with those of the client they use. */
  private Optional<Caller> caller(AccessToken token, Client client, HttpServletResponse response) {
    Set<String> scopes = token.scopes();
    scopes.retainAll(client.scopes());
    TenantContext tenantContext = token.tenantContext();
    if (accessTokens.isActiveMachineToken(token)) {
      limits.count(client, response);
      return Optional.of(
          new Caller(
              Actor.client(client.clientId()),
              scopes,
              client.platformRole(),
              null,
              tenantContext.tenantId(),
              null,
              client.roles()));
    }
    return accessTokens
        .grantState(token)
        .map(
            grantState -> {
              Login login = grantState.grant().login();
              return login.asCaller(
                  client.clientId(),
                  scopes,
                  staff.platformRole(login),
                  tenantContext,
                  grantState.roles().orElseThrow(),
                  token.binding().jkt());
            });
  }
}
