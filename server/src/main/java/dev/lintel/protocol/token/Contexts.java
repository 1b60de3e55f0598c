package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Consents;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Standing;
import dev.lintel.base.api.Authentication;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.roles.Rulebooks;
import dev.lintel.directory.tenants.Seat;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Identities;
import dev.lintel.federation.connections.Providers;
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
          "permissions",
          "act",
          "uci",
          "plan",
          "cohort",
          "region");

  private final Consents consents;
  private final Rulebooks rulebooks;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Attributes attributes;
  private final Clients clients;
  private final Clock clock;
  private final Providers providers;
  private final Identities identities;

  Contexts(
      Consents consents,
      Rulebooks rulebooks,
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
    this.rulebooks = rulebooks;
  }

  /** Whether the person could be given this grant today. */
  boolean holds(Client client, Standing standing) {
    return standing.grant().clientId().equals(client.clientId())
        && admits(client, standing)
        && (standing.grant().vouched() == null || mayVouch(client, standing));
  }

  /** The same for any client, such as a service that exchanges one of the grant's tokens. */
  boolean admits(Client client, Standing standing) {
    Grant grant = standing.grant();
    boolean seated = isSeated(client, standing);
    if (grant.impersonator() != null) {
      return seated && mayImpersonate(grant.impersonator(), grant.login().userId());
    }
    Authentication signIn = grant.login().authentication();
    return seated
        && providers.admit(grant.login().method(), client)
        && (!client.requireActivation() || standing.cycle() != null)
        && client.policy().isMetBy(signIn)
        && tenant(standing)
            .map(tenant -> tenant.admits(signIn))
            .orElse(signIn.confinement().covers(null))
        && (!client.requireConsent()
            || consents.covers(
                grant.login().userId(), client.clientId(), standing.seat(), grant.scopes()));
  }

  /** Whether the person can act in the grant's tenant and profile, and the client serves that. */
  boolean isSeated(Client client, Standing standing) {
    return standing.roles().isPresent()
        && (client.tenant() == null || client.tenant().equals(standing.tenant()))
        && (!client.tenantRequired() || standing.tenant() != null);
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
          rulebooks.of(tenant == null ? null : tenant.id()).permissionsOf(client.roles()));
    }
    return claims;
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
    Actor staff = standing.grant().impersonator();
    if (staff != null) { // RFC 8693 4.1
      claims.put("act", Map.of("sub", requireNonNull(staff.id())));
    }
    if (standing.cycle() != null) {
      claims.putAll(standing.cycle().claims());
    }
    if (seat.profile() != null) {
      claims.put("active_profile", seat.profile());
    }
    if (seat.tenantId() != null || !held.isEmpty()) {
      claims.put("roles", held);
    }
    if (scopes.contains(Scopes.PERMISSIONS)) {
      claims.put("permissions", rulebooks.of(seat.tenantId()).permissionsOf(held));
    }
    return claims;
  }

  /** As things stand now, for a token that was issued earlier. */
  Map<String, Object> claims(Standing standing, AccessToken token) {
    Map<String, Object> claims = claims(standing, token.scopes());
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

  private boolean mayVouch(Client client, Standing standing) {
    return client.may(Client.JWT_BEARER)
        && client.vouching().covers(standing.tenant(), standing.roles().orElseThrow())
        && accounts.find(standing.grant().login().userId()).orElseThrow().person().platformRole()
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
  Optional<Tenant> tenant(Standing standing) {
    return Optional.ofNullable(standing.tenant())
        .flatMap(slug -> tenants.findActive(slug).or(() -> tenants.load(slug)));
  }
}
