package dev.lintel.protocol.claims;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.config.Issuer;
import dev.lintel.directory.apikeys.ApiKey;
import dev.lintel.directory.clients.TokenClaim;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/**
 * Builds the claims of tokens, UserInfo, introspection and the preview. They share a {@link
 * TokenSubject}, which a request makes once.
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
  private final TokenSubjects subjects;

  TokenClaims(
      PersonClaims personClaims,
      AccessModels accessModels,
      Issuer issuer,
      OwnClaims ownClaims,
      TokenSubjects subjects) {
    this.personClaims = personClaims;
    this.accessModels = accessModels;
    this.issuer = issuer;
    this.ownClaims = ownClaims;
    this.subjects = subjects;
  }

  /** For {@code claims_supported}. */
  public static List<String> supported() {
    return Stream.concat(SUBJECT.stream(), PersonClaims.names().stream()).toList();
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
            TokenSubjects.getsScopeClaims(subject.client) ? subject.scopes : Set.of(),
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
    claims.putAll(subjects.context(grantState, grant.scopes()));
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
