package dev.lintel.protocol.claims;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.PersonState;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Makes the subject of a request's tokens: who it is, and in which context. */
@Component
public final class TokenSubjects {
  private final PersonClaims personClaims;
  private final AccessModels accessModels;
  private final Grants grants;
  private final Tenants tenants;

  TokenSubjects(
      PersonClaims personClaims, AccessModels accessModels, Grants grants, Tenants tenants) {
    this.personClaims = personClaims;
    this.accessModels = accessModels;
    this.grants = grants;
    this.tenants = tenants;
  }

  /** The subject of a machine's token. */
  public TokenSubject ofMachine(Client client, @Nullable Tenant tenant, Set<String> scopes) {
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
    Supplier<PersonState> none =
        () -> {
          throw new IllegalStateException("A machine is no person");
        };
    return new TokenSubject(client, scopes, claims, null, none, () -> Optional.ofNullable(tenant));
  }

  /** The subject of a person's token, for the grant's own client or one that has exchanged it. */
  public TokenSubject ofPerson(Client client, GrantState grantState, Set<String> scopes) {
    return new TokenSubject(
        client,
        scopes,
        context(grantState, scopes),
        grantState,
        () -> grants.person(grantState, parts(client)),
        // A tenant that was just made may not be in this node's cache yet.
        () ->
            Optional.ofNullable(grantState.tenant())
                .flatMap(slug -> tenants.findActive(slug).or(() -> tenants.load(slug))));
  }

  /** What to read with a grant, if this client's tokens may say more than its context. */
  public Optional<PersonState.Parts> personParts(Client client) {
    Set<String> scopes = client.scopes();
    boolean needed =
        (scopes.contains(Scopes.OPENID)
                && getsScopeClaims(client)
                && (PersonClaims.releasesDetails(scopes)
                    || personClaims.releasesAttributes(scopes)))
            || !client.tokens().membersRead("user").isEmpty()
            || client.tokens().membersRead("membership").contains("attributes");
    return needed ? Optional.of(parts(client)) : Optional.empty();
  }

  private PersonState.Parts parts(Client client) {
    return new PersonState.Parts(
        personClaims.releasesAttributes(client.scopes())
            || client.tokens().membersRead("user").contains("attributes"),
        client.tokens().membersRead("membership").contains("attributes"));
  }

  /** Who the person is, how they signed in, and their tenant, profile and roles. */
  Map<String, Object> context(GrantState grantState, Collection<String> scopes) {
    Login login = grantState.grant().login();
    TenantContext tenantContext = grantState.tenantContext();
    List<String> roles = grantState.roles().orElseThrow();
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("sub", login.userId().toString());
    claims.put("sid", login.sessionId().toString());
    claims.put("auth_time", login.time().getEpochSecond());
    claims.put("amr", login.amr());
    claims.put("acr", login.acr());
    claims.put("login_method", login.method().value());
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
    if (tenantContext.tenantId() != null || !roles.isEmpty()) {
      claims.put("roles", roles);
    }
    if (scopes.contains(Scopes.PERMISSIONS)) {
      claims.put("permissions", accessModels.of(tenantContext.tenantId()).permissionsOf(roles));
    }
    return claims;
  }

  static boolean getsScopeClaims(Client client) {
    return !client.tokens().minimalIdToken() && !client.security().isFapi();
  }
}
