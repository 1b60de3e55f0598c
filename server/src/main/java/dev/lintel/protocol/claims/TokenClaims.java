package dev.lintel.protocol.claims;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.PersonState;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.apikeys.ApiKey;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.clients.TokenClaim;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/**
 * Builds the claims of tokens, UserInfo, introspection and the preview. They share the claims about
 * the subject, which a request builds once with {@link #ofPerson} or {@link #ofMachine}.
 */
@Component
public final class TokenClaims {
  /** The claims of an access token that cannot change. Introspection makes the others anew. */
  private static final Set<String> FIXED =
      Set.of(
          "iss",
          "aud",
          "iat",
          "exp",
          "client_id",
          "scope",
          "grant_id",
          "jti",
          "cnf",
          "exchanged_from");

  /** Who the subject is, and in which context. */
  static final List<String> SUBJECT =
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

  /** What a minimal ID token keeps of the subject. An app must not miss an impersonation. */
  private static final Set<String> IN_EVERY_ID_TOKEN =
      Set.of("sub", "sid", "auth_time", "amr", "acr", "act");

  private final PersonClaims personClaims;
  private final AccessModels accessModels;
  private final Issuer issuer;
  private final OwnClaims ownClaims;
  private final Grants grants;
  private final Tenants tenants;

  TokenClaims(
      PersonClaims personClaims,
      AccessModels accessModels,
      Issuer issuer,
      OwnClaims ownClaims,
      Grants grants,
      Tenants tenants) {
    this.personClaims = personClaims;
    this.accessModels = accessModels;
    this.issuer = issuer;
    this.ownClaims = ownClaims;
    this.grants = grants;
    this.tenants = tenants;
  }

  /** For {@code claims_supported}. */
  public static List<String> supported() {
    return Stream.concat(SUBJECT.stream(), PersonClaims.names().stream()).toList();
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
            || client.tokens().tokenClaims().stream()
                .anyMatch(claim -> claim.reads("user") || claim.reads("membership", "attributes"));
    return needed ? Optional.of(parts(client)) : Optional.empty();
  }

  private PersonState.Parts parts(Client client) {
    return new PersonState.Parts(
        personClaims.releasesAttributes(client.scopes())
            || client.tokens().reads("user", "attributes"),
        client.tokens().reads("membership", "attributes"));
  }

  /** Who the person is, how they signed in, and their tenant, profile and roles. */
  private Map<String, Object> context(GrantState grantState, Collection<String> scopes) {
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

  /**
   * RFC 9068.
   *
   * @param ids those by which the token is checked and revoked
   */
  public Map<String, Object> accessToken(
      TokenSubject subject,
      TokenAudience target,
      Binding binding,
      Map<String, Object> ids,
      Instant from,
      Instant until) {
    Map<String, Object> claims = registeredClaims(target.audience(), from, until);
    claims.put("client_id", subject.client.clientId());
    if (!target.scopes().isEmpty()) {
      claims.put("scope", String.join(" ", target.scopes()));
    }
    claims.putAll(subject.claims);
    claims.putAll(ids);
    if (!binding.isNone()) {
      claims.put("cnf", binding);
    }
    ownClaims.inToken(subject, TokenClaim.ACCESS_TOKEN).forEach(claims::putIfAbsent);
    return claims;
  }

  /** OIDC Core 2. By 5.4 what scopes release belongs in UserInfo, but many libraries never ask. */
  public Map<String, Object> idToken(TokenSubject subject, Instant from, Instant until) {
    Map<String, Object> claims = registeredClaims(List.of(subject.client.clientId()), from, until);
    if (subject.grant().codeParameters().nonce() != null) {
      claims.put("nonce", subject.grant().codeParameters().nonce());
    }
    claims.putAll(shown(subject, TokenClaim.ID_TOKEN, IN_EVERY_ID_TOKEN));
    claims.putAll(
        personClaims.of(
            subject,
            getsScopeClaims(subject.client) ? subject.scopes : Set.of(),
            TokenClaim.ID_TOKEN));
    claims.putAll(ownClaims.inToken(subject, TokenClaim.ID_TOKEN));
    return claims;
  }

  /** OIDC Core 5.3.2. */
  public Map<String, Object> userInfo(TokenSubject subject) {
    Map<String, Object> claims = shown(subject, TokenClaim.USER_INFO, Set.of("sub"));
    claims.putAll(personClaims.of(subject, subject.scopes, TokenClaim.USER_INFO));
    claims.putAll(ownClaims.inAnswer(subject, TokenClaim.USER_INFO));
    return claims;
  }

  /** An access token's claims, with their present values where they can change. */
  public Map<String, Object> introspection(TokenSubject subject, JsonNode token) {
    Map<String, Object> members = new LinkedHashMap<>();
    token.forEachEntry(members::put);
    members.keySet().retainAll(FIXED);
    members.putAll(subject.claims);
    ownClaims.inAnswer(subject, TokenClaim.ACCESS_TOKEN).forEach(members::putIfAbsent);
    return members;
  }

  /** For each of the client's own claims that has no value, the reason. */
  public Map<String, String> leftOut(TokenSubject subject) {
    return ownClaims.values(subject).leftOut;
  }

  /** What introspection says of a refresh token. */
  public Map<String, Object> refreshToken(GrantState grantState) {
    Grant grant = grantState.grant();
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("token_type", "refresh_token");
    claims.put("iss", issuer.url());
    claims.put("iat", grant.rotatedAt().getEpochSecond());
    claims.put("exp", grant.endsAt().getEpochSecond());
    claims.put("client_id", grant.clientId());
    claims.put("scope", String.join(" ", grant.scopes()));
    claims.putAll(context(grantState, grant.scopes()));
    return claims;
  }

  /** What introspection says of an API key. */
  public Map<String, Object> apiKey(ApiKey key, Tenant tenant) {
    ApiKey.Definition definition = key.definition();
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("token_type", "api_key");
    claims.put("iss", issuer.url());
    claims.put("sub", key.id());
    claims.put("aud", key.isForLintel() ? List.of(issuer.url()) : definition.audience());
    claims.put("scope", String.join(" ", definition.scopes()));
    claims.put("iat", key.createdAt().getEpochSecond());
    Optional.ofNullable(definition.expiresAt())
        .ifPresent(end -> claims.put("exp", end.getEpochSecond()));
    claims.put("tenant_id", tenant.id());
    claims.put("tenant", tenant.slug());
    claims.put("roles", definition.roles());
    claims.put("permissions", accessModels.of(tenant.id()).permissionsOf(definition.roles()));
    if (!definition.resources().isEmpty()) {
      claims.put("resources", definition.resources());
    }
    return claims;
  }

  /** The ids by which a person's access token is checked and revoked. */
  public static Map<String, Object> ids(Grant grant) {
    return Map.of("grant_id", grant.id().toString(), "jti", UUID.randomUUID().toString());
  }

  private static boolean getsScopeClaims(Client client) {
    return !client.tokens().minimalIdToken() && !client.security().isFapi();
  }

  /** All of the subject, or with {@code minimal_id_token} the least and what was asked for. */
  private static Map<String, Object> shown(TokenSubject subject, String target, Set<String> least) {
    Map<String, Object> claims = new LinkedHashMap<>(subject.claims);
    if (subject.client.tokens().minimalIdToken()) {
      claims
          .keySet()
          .removeIf(
              name ->
                  !least.contains(name) && !ClaimsParameter.names(subject.grant(), target, name));
    }
    return claims;
  }

  private Map<String, Object> registeredClaims(List<String> audience, Instant from, Instant until) {
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("iss", issuer.url());
    claims.put("aud", audience.size() == 1 ? audience.get(0) : audience);
    claims.put("iat", from.getEpochSecond());
    claims.put("exp", until.getEpochSecond());
    return claims;
  }
}
