package dev.lintel.protocol.claims;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Login;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.apikeys.ApiKey;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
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
  /** Introspection replaces these with their present values. */
  public static final List<String> SUBJECT =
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

  TokenClaims(PersonClaims personClaims, AccessModels accessModels, Issuer issuer) {
    this.personClaims = personClaims;
    this.accessModels = accessModels;
    this.issuer = issuer;
  }

  /** For {@code claims_supported}. */
  public static List<String> supported() {
    return Stream.concat(SUBJECT.stream(), PersonClaims.names().stream()).toList();
  }

  /** The subject of a machine's token. */
  public Map<String, Object> ofMachine(
      Client client, @Nullable Tenant tenant, Collection<String> scopes) {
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

  /** Who the person is, how they signed in, and their tenant, profile and roles. */
  public Map<String, Object> ofPerson(GrantState grantState, Collection<String> scopes) {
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

  /** The same for a token that was issued earlier, which keeps its own {@code act} claim. */
  public Map<String, Object> ofPerson(
      GrantState grantState, Collection<String> scopes, Optional<JsonNode> actor) {
    Map<String, Object> claims = ofPerson(grantState, scopes);
    actor.ifPresent(act -> claims.put("act", act));
    return claims;
  }

  /** RFC 9068. */
  public Map<String, Object> accessToken(
      Client client,
      TokenAudience target,
      Binding binding,
      Map<String, Object> subject,
      Instant from,
      Instant until) {
    Map<String, Object> claims = registeredClaims(target.audience(), from, until);
    claims.put("client_id", client.clientId());
    if (!target.scopes().isEmpty()) {
      claims.put("scope", String.join(" ", target.scopes()));
    }
    claims.putAll(subject);
    if (!binding.isNone()) {
      claims.put("cnf", binding);
    }
    return claims;
  }

  /** OIDC Core 2. What scopes release belongs in UserInfo when there is an access token (5.4). */
  public Map<String, Object> idToken(
      Client client, Grant grant, Map<String, Object> subject, Instant from, Instant until) {
    Map<String, Object> claims = registeredClaims(List.of(client.clientId()), from, until);
    if (grant.codeParameters().nonce() != null) {
      claims.put("nonce", grant.codeParameters().nonce());
    }
    claims.putAll(shown(client, grant, subject, ClaimsParameter.ID_TOKEN, IN_EVERY_ID_TOKEN));
    claims.putAll(personClaims.of(client, grant, Set.of(), ClaimsParameter.ID_TOKEN));
    return claims;
  }

  /** OIDC Core 5.3.2. */
  public Map<String, Object> userInfo(
      Client client, Grant grant, Map<String, Object> subject, Set<String> scopes) {
    Map<String, Object> claims =
        shown(client, grant, subject, ClaimsParameter.USER_INFO, Set.of("sub"));
    claims.putAll(personClaims.of(client, grant, scopes, ClaimsParameter.USER_INFO));
    return claims;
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
    claims.putAll(ofPerson(grantState, grant.scopes()));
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

  /** Adds the ids by which a person's access token is checked and revoked. */
  public static Map<String, Object> withIds(Map<String, Object> subject, Grant grant) {
    Map<String, Object> claims = new LinkedHashMap<>(subject);
    claims.put("grant_id", grant.id().toString());
    claims.put("jti", UUID.randomUUID().toString());
    return claims;
  }

  /** All of the subject, or with {@code minimal_id_token} the least and what was asked for. */
  private static Map<String, Object> shown(
      Client client, Grant grant, Map<String, Object> subject, String target, Set<String> least) {
    Map<String, Object> claims = new LinkedHashMap<>(subject);
    if (client.tokens().minimalIdToken()) {
      claims
          .keySet()
          .removeIf(name -> !least.contains(name) && !ClaimsParameter.names(grant, target, name));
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
