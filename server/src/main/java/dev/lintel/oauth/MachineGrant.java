package dev.lintel.oauth;

import dev.lintel.clients.Client;
import dev.lintel.clients.Scopes;
import dev.lintel.platform.Problem;
import dev.lintel.tenants.Tenant;
import dev.lintel.tenants.Tenants;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientCredentialsAuthenticationToken;
import org.springframework.stereotype.Component;

/** The client credentials grant (RFC 6749 4.4). It touches no table. */
@Component
final class MachineGrant extends Handler<OAuth2ClientCredentialsAuthenticationToken> {
  private final TokenMint mint;
  private final Tenants tenants;

  MachineGrant(TokenMint mint, Tenants tenants) {
    super(OAuth2ClientCredentialsAuthenticationToken.class);
    this.mint = mint;
    this.tenants = tenants;
  }

  @Override
  Authentication handle(OAuth2ClientCredentialsAuthenticationToken request) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    Client client = caller.clientFor(Client.CLIENT_CREDENTIALS);
    Set<String> available = client.scopes();
    available.removeAll(Scopes.PERSONAL);
    Set<String> scopes = RequestedScopes.within(available, request.getScopes());

    Map<String, Object> context = new LinkedHashMap<>();
    context.put("sub", client.clientId());
    if (client.tenant() != null) {
      Tenant tenant =
          tenants
              .findActive(client.tenant())
              .orElseThrow(
                  () ->
                      new Problem(400, "unauthorized_client", "The client's tenant is suspended."));
      context.put("tenant_id", tenant.id().toString());
      context.put("tenant", tenant.slug());
    }
    return mint.forMachine(caller, scopes, context);
  }
}
