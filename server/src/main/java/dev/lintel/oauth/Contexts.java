package dev.lintel.oauth;

import static java.util.Objects.requireNonNull;

import dev.lintel.access.Roles;
import dev.lintel.accounts.Account;
import dev.lintel.accounts.Accounts;
import dev.lintel.accounts.Attributes;
import dev.lintel.clients.Client;
import dev.lintel.clients.Scopes;
import dev.lintel.platform.Policy;
import dev.lintel.sessions.Consents;
import dev.lintel.sessions.Grant;
import dev.lintel.sessions.Login;
import dev.lintel.sessions.Standing;
import dev.lintel.tenants.Seat;
import dev.lintel.tenants.Tenant;
import dev.lintel.tenants.Tenants;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Decides whether a grant still holds, and says in claims whom it is for and where. */
@Component
final class Contexts {
  static final List<String> CLAIMS =
      List.of(
          "sub",
          "sid",
          "auth_time",
          "amr",
          "acr",
          "login_method",
          "tenant_id",
          "tenant",
          "active_profile",
          "roles",
          "permissions");

  private final Consents consents;
  private final Roles roles;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Attributes attributes;

  Contexts(
      Consents consents, Roles roles, Accounts accounts, Tenants tenants, Attributes attributes) {
    this.attributes = attributes;
    this.tenants = tenants;
    this.accounts = accounts;
    this.consents = consents;
    this.roles = roles;
  }

  /** Whether the person could be given this grant today. */
  boolean holds(Client client, Standing standing) {
    Grant grant = standing.grant();
    return grant.clientId().equals(client.clientId())
        && standing.roles().isPresent()
        && grant.login().satisfies(client.policy())
        && grant.login().satisfies(tenantPolicy(standing))
        && (client.tenant() == null || client.tenant().equals(standing.tenant()))
        && (!client.tenantRequired() || standing.tenant() != null)
        && (!client.requireConsent()
            || consents.covers(
                grant.login().userId(), client.clientId(), standing.seat(), grant.scopes()));
  }

  /** The same in access token, ID token, UserInfo and introspection. */
  Map<String, Object> claims(Standing standing, Collection<String> scopes) {
    Login login = standing.grant().login();
    Seat seat = standing.seat();
    List<String> held = standing.roles().orElseThrow();
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("sub", login.userId().toString());
    claims.put("sid", login.sessionId().toString());
    claims.put("auth_time", login.time().getEpochSecond());
    claims.put("amr", login.amr());
    claims.put("acr", login.acr());
    claims.put("login_method", login.method());
    if (seat.tenantId() != null) {
      claims.put("tenant_id", seat.tenantId().toString());
      claims.put("tenant", requireNonNull(standing.tenant()));
    }
    if (seat.profile() != null) {
      claims.put("active_profile", seat.profile());
    }
    if (seat.tenantId() != null || !held.isEmpty()) {
      claims.put("roles", held);
    }
    if (scopes.contains(Scopes.PERMISSIONS)) {
      claims.put("permissions", roles.permissionsOf(held));
    }
    return claims;
  }

  /** What the scopes release of the person, and what the grant names for this place. */
  Map<String, Object> personClaims(Client client, Grant grant, Set<String> scopes, String place) {
    if (scopes.isEmpty() && grant.claims().isEmpty()) {
      return Map.of();
    }
    Account account = accounts.find(grant.login().userId()).orElseThrow();
    Map<String, Object> claims = PersonClaims.released(account, scopes);
    claims.putAll(
        attributes.released(
            account.id(),
            attribute -> attribute.scope() != null && scopes.contains(attribute.scope())));
    claims.putAll(PersonClaims.named(account, grant, client, place));
    return claims;
  }

  private Policy tenantPolicy(Standing standing) {
    return Optional.ofNullable(standing.tenant())
        .flatMap(tenants::findActive)
        .map(Tenant::policy)
        .orElse(Policy.OPEN);
  }
}
