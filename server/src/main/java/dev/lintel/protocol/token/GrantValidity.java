package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Consents;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.api.SignInStrength;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Accounts;
import dev.lintel.federation.connections.Providers;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Decides whether a grant still holds, given what has changed since it was made. */
@Component
public final class GrantValidity {
  private final Consents consents;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Clients clients;
  private final Clock clock;
  private final Providers providers;

  GrantValidity(
      Consents consents,
      Accounts accounts,
      Tenants tenants,
      Clients clients,
      Clock clock,
      Providers providers) {
    this.providers = providers;
    this.clock = clock;
    this.clients = clients;
    this.tenants = tenants;
    this.accounts = accounts;
    this.consents = consents;
  }

  /** Whether the person could be given this grant today. */
  public boolean isStillValid(Client client, GrantState grantState) {
    return grantState.grant().clientId().equals(client.clientId())
        && admits(client, grantState)
        && (grantState.grant().vouched() == null || mayVouch(client, grantState));
  }

  /** The same for any client, such as a service that exchanges one of the grant's tokens. */
  boolean admits(Client client, GrantState grantState) {
    Grant grant = grantState.grant();
    boolean inContext = isInContext(client, grantState);
    if (grant.impersonator() != null) {
      return inContext && mayImpersonate(grant.impersonator(), grant.login().userId());
    }
    SignInStrength signIn = grant.login().strength();
    return inContext
        && providers.admit(grant.login().method(), client)
        && (!client.requireActivation() || grantState.cycle() != null)
        && client.policy().isMetBy(signIn)
        && tenant(grantState)
            .map(tenant -> tenant.admits(signIn))
            .orElse(signIn.confinement().covers(null))
        && (!client.requireConsent()
            || consents.covers(
                grant.login().userId(),
                client.clientId(),
                grantState.tenantContext(),
                grant.scopes()));
  }

  /** Whether the person can act in the grant's tenant and profile, and the client serves that. */
  boolean isInContext(Client client, GrantState grantState) {
    return grantState.roles().isPresent()
        && (client.tenant() == null || client.tenant().equals(grantState.tenant()))
        && (!client.tenantRequired() || grantState.tenant() != null);
  }

  private boolean mayVouch(Client client, GrantState grantState) {
    return client.may(Client.JWT_BEARER)
        && client.assertions().covers(grantState.tenant(), grantState.roles().orElseThrow())
        && accounts.find(grantState.grant().login().userId()).orElseThrow().person().platformRole()
            == null;
  }

  /**
   * An impersonation lasts only while its actor is admin or support, and its subject is not staff.
   */
  private boolean mayImpersonate(Actor staff, UUID userId) {
    String id = requireNonNull(staff.id());
    Optional<String> role =
        staff.equals(Actor.client(id))
            ? clients.find(id).map(Client::platformRole)
            : accounts
                .find(UUID.fromString(id))
                .filter(account -> account.isActive(clock.instant()))
                .map(account -> account.person().platformRole());
    return role.filter(List.of("admin", "support")::contains).isPresent()
        && accounts.find(userId).orElseThrow().person().platformRole() == null;
  }

  /** A tenant that was just made or resumed may not be in this node's cache yet. */
  Optional<Tenant> tenant(GrantState grantState) {
    return Optional.ofNullable(grantState.tenant())
        .flatMap(slug -> tenants.findActive(slug).or(() -> tenants.load(slug)));
  }
}
