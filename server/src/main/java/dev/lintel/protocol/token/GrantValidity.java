package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Consents;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Login;
import dev.lintel.base.api.Authentication;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Identities;
import dev.lintel.federation.connections.Providers;
import dev.lintel.protocol.claims.PersonClaims;
import java.time.Clock;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Decides whether a grant still holds, and says in claims whom it is for and where. */
@Component
public final class GrantValidity {
  public static final List<String> CLAIMS =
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
          "permissions",
          "act",
          "uci",
          "plan",
          "cohort",
          "region");

  private final Consents consents;
  private final AccessModels accessModels;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Attributes attributes;
  private final Clients clients;
  private final Clock clock;
  private final Providers providers;
  private final Identities identities;

  GrantValidity(
      Consents consents,
      AccessModels accessModels,
      Accounts accounts,
      Tenants tenants,
      Attributes attributes,
      Clients clients,
      Clock clock,
      Providers providers,
      Identities identities) {
    this.identities = identities;
    this.providers = providers;
    this.clock = clock;
    this.clients = clients;
    this.attributes = attributes;
    this.tenants = tenants;
    this.accounts = accounts;
    this.consents = consents;
    this.accessModels = accessModels;
  }

  /** Whether the person could be given this grant today. */
  public boolean holds(Client client, GrantState grantState) {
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
    Authentication signIn = grant.login().authentication();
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

  /** What a machine's token says of it. */
  Map<String, Object> claims(Client client, @Nullable Tenant tenant, Collection<String> scopes) {
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("sub", client.clientId());
    if (tenant != null) {
      claims.put("tenant_id", tenant.id().toString());
      claims.put("tenant", tenant.slug());
    }
    if (!client.roles().isEmpty()) {
      claims.put("roles", client.roles());
    }
    if (scopes.contains(Scopes.PERMISSIONS)) {
      claims.put(
          "permissions",
          accessModels.of(tenant == null ? null : tenant.id()).permissionsOf(client.roles()));
    }
    return claims;
  }

  /** The same in access token, ID token, UserInfo and introspection. */
  Map<String, Object> claims(GrantState grantState, Collection<String> scopes) {
    Login login = grantState.grant().login();
    TenantContext tenantContext = grantState.tenantContext();
    List<String> held = grantState.roles().orElseThrow();
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("sub", login.userId().toString());
    claims.put("sid", login.sessionId().toString());
    claims.put("auth_time", login.time().getEpochSecond());
    claims.put("amr", login.amr());
    claims.put("acr", login.acr());
    claims.put("login_method", login.method());
    if (tenantContext.tenantId() != null) {
      claims.put("tenant_id", tenantContext.tenantId().toString());
      claims.put("tenant", requireNonNull(grantState.tenant()));
    }
    Actor staff = grantState.grant().impersonator();
    if (staff != null) { // RFC 8693 4.1
      claims.put("act", Map.of("sub", requireNonNull(staff.id())));
    }
    if (grantState.cycle() != null) {
      claims.putAll(grantState.cycle().claims());
    }
    if (tenantContext.profile() != null) {
      claims.put("active_profile", tenantContext.profile());
    }
    if (tenantContext.tenantId() != null || !held.isEmpty()) {
      claims.put("roles", held);
    }
    if (scopes.contains(Scopes.PERMISSIONS)) {
      claims.put("permissions", accessModels.of(tenantContext.tenantId()).permissionsOf(held));
    }
    return claims;
  }

  /** As things stand now, for a token that was issued earlier. */
  Map<String, Object> claims(GrantState grantState, AccessToken token) {
    Map<String, Object> claims = claims(grantState, token.scopes());
    token.actor().ifPresent(act -> claims.put("act", act));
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
    if (scopes.contains("email") && account.person().email() == null) {
      identities.of(account.id()).stream()
          .map(Identities.Link::email)
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(asserted -> claims.putAll(Map.of("email", asserted, "email_verified", false)));
    }
    if (scopes.contains(Scopes.INSURANCE)) {
      identities
          .insurance(account.id())
          .ifPresent(insurance -> Json.tree(insurance).forEachEntry(claims::put));
    }
    claims.putAll(PersonClaims.named(account, grant, client, place));
    return claims;
  }

  private boolean mayVouch(Client client, GrantState grantState) {
    return client.may(Client.JWT_BEARER)
        && client.vouching().covers(grantState.tenant(), grantState.roles().orElseThrow())
        && accounts.find(grantState.grant().login().userId()).orElseThrow().person().platformRole()
            == null;
  }

  /** It lasts only while the one is staff who may do it, and the other is no staff at all. */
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

  /** One that was just made or resumed may not be in this node's cache yet. */
  Optional<Tenant> tenant(GrantState grantState) {
    return Optional.ofNullable(grantState.tenant())
        .flatMap(slug -> tenants.findActive(slug).or(() -> tenants.load(slug)));
  }
}
