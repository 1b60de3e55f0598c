package dev.lintel.protocol.claims;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.cel.runtime.CelVariableResolver;
import dev.lintel.base.input.Expressions;
import dev.lintel.directory.clients.TokenClaim;
import dev.lintel.directory.tenants.Tenant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the expressions of {@code token_claims} see. A variable is made when one first reads it. */
final class ClaimVariables implements CelVariableResolver {
  /** For as long as a tenant stays in this node's cache, its attributes are parsed once. */
  private static final LoadingCache<Tenant, Map<String, Object>> TENANTS =
      Caffeine.newBuilder().weakKeys().maximumSize(1000).build(ClaimVariables::tenant);

  private final Map<String, Optional<Object>> made = new HashMap<>();
  private final TokenSubject subject;
  private final PersonClaims personClaims;
  private final boolean personal;

  /** Unless it is {@code personal}, the person is only an id. */
  ClaimVariables(TokenSubject subject, PersonClaims personClaims, boolean personal) {
    this.subject = subject;
    this.personClaims = personClaims;
    this.personal = personal;
  }

  /** One that is not there is empty, so that {@code has()} can ask about it. */
  @Override
  public Optional<Object> find(String name) {
    return made.computeIfAbsent(
        name,
        variable -> {
          boolean person = subject.grantState != null;
          return switch (variable) {
            case "user" -> Optional.of(person ? user() : Map.of());
            case "membership" ->
                Optional.of(
                    person && subject.claims.containsKey("tenant") ? membership() : Map.of());
            case "tenant" -> Optional.of(subject.tenant.get().map(TENANTS::get).orElse(Map.of()));
            case "client" -> Optional.of(client());
            case "signin" -> Optional.of(among(subject.claims, "signin"));
            default -> Optional.empty();
          };
        });
  }

  private Map<String, Object> user() {
    Map<String, Object> user = personal ? personClaims.asVariable(subject) : new HashMap<>();
    user.put("id", subject.grant().login().userId().toString());
    return user;
  }

  private Map<String, Object> membership() {
    Map<String, Object> membership = among(subject.claims, "membership");
    Optional.ofNullable(subject.claims.get("active_profile"))
        .ifPresent(key -> membership.put("profile", key));
    if (personal && subject.client.tokens().membersRead("membership").contains("attributes")) {
      membership.put(
          "attributes", Expressions.values(subject.person.get().memberAttributes().tree()));
    }
    return membership;
  }

  private static Map<String, Object> tenant(Tenant tenant) {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("id", tenant.id().toString());
    values.put("slug", tenant.slug());
    values.put("name", tenant.name());
    Optional.ofNullable(tenant.parent()).ifPresent(slug -> values.put("parent", slug));
    values.put("attributes", Expressions.values(tenant.details().attributes().tree()));
    values.put("public_attributes", Expressions.values(tenant.details().publicAttributes().tree()));
    return values;
  }

  private Map<String, Object> client() {
    String id = subject.client.clientId();
    return Map.of(
        "id",
        id,
        "client_id",
        id,
        "name",
        subject.client.clientName(),
        "scopes",
        List.copyOf(subject.scopes));
  }

  private static Map<String, Object> among(Map<String, Object> claims, String variable) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (String member : requireNonNull(TokenClaim.VARIABLES.get(variable))) {
      Optional.ofNullable(claims.get(member)).ifPresent(value -> values.put(member, value));
    }
    return values;
  }
}
