package dev.lintel.protocol.token;

import dev.lintel.base.input.Problem;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.protocol.claims.TokenSubjects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientCredentialsAuthenticationToken;
import org.springframework.stereotype.Component;

/** The client credentials grant (RFC 6749 4.4). It touches no table. */
@Component
public final class MachineGrantHandler extends Handler<OAuth2ClientCredentialsAuthenticationToken> {
  private final TokenIssuer tokenIssuer;
  private final Tenants tenants;
  private final Clients clients;
  private final ApiAccess apis;
  private final TokenSubjects subjects;

  MachineGrantHandler(
      TokenIssuer tokenIssuer,
      Tenants tenants,
      Clients clients,
      ApiAccess apis,
      TokenSubjects subjects) {
    super(OAuth2ClientCredentialsAuthenticationToken.class);
    this.apis = apis;
    this.clients = clients;
    this.tokenIssuer = tokenIssuer;
    this.tenants = tenants;
    this.subjects = subjects;
  }

  @Override
  protected Authentication handle(OAuth2ClientCredentialsAuthenticationToken request) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    Client client =
        apis.towards(
            caller.clientFor(Client.CLIENT_CREDENTIALS), caller.resources(), request.getScopes());
    Set<String> scopes = scopes(client, request.getScopes());
    Tenant tenant = tenant(client);
    return tokenIssuer.forMachine(
        caller,
        tenant == null ? null : tenant.id(),
        scopes,
        subjects.ofMachine(client, tenant, scopes),
        clients.newTokenId(client.clientId()));
  }

  static Set<String> scopes(Client client, Set<String> requested) {
    Set<String> available = client.scopes();
    available.removeIf(
        scope ->
            Scopes.PERSONAL.contains(scope)
                && !(scope.equals(Scopes.PERMISSIONS) && !client.roles().isEmpty()));
    return RequestedScopes.within(available, requested);
  }

  @Nullable Tenant tenant(Client client) {
    return client.tenant() == null
        ? null
        : tenants
            .findActive(client.tenant())
            .orElseThrow(
                () ->
                    new Problem(400, "unauthorized_client", "The client's tenant is not active."));
  }
}
