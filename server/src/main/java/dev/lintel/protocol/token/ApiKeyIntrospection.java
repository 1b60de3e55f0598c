package dev.lintel.protocol.token;

import dev.lintel.base.config.Issuer;
import dev.lintel.directory.apikeys.ApiKey;
import dev.lintel.directory.apikeys.ApiKeys;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.springframework.stereotype.Component;

/**
 * Describes an API key to an API that it is meant for. Each such question counts as one use of the
 * key.
 */
@Component
public final class ApiKeyIntrospection {
  private final ApiKeys keys;
  private final Tenants tenants;
  private final AccessModels accessModels;
  private final Issuer issuer;

  ApiKeyIntrospection(ApiKeys keys, Tenants tenants, AccessModels accessModels, Issuer issuer) {
    this.keys = keys;
    this.tenants = tenants;
    this.accessModels = accessModels;
    this.issuer = issuer;
  }

  public Optional<ProtocolResponses.Body> describe(String value, Predicate<ApiKey> isMeant) {
    ApiKey key = keys.findActive(value).filter(isMeant).orElse(null);
    Tenant tenant = key == null ? null : tenants.findActive(key.tenantId().toString()).orElse(null);
    if (key == null || tenant == null) {
      return Optional.empty();
    }
    ApiKey.Definition terms = key.terms();
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("active", true);
    members.put("token_type", "api_key");
    members.put("iss", issuer.url());
    members.put("sub", key.id());
    members.put("aud", key.isForLintel() ? List.of(issuer.url()) : terms.audience());
    members.put("scope", String.join(" ", terms.scopes()));
    members.put("iat", key.createdAt().getEpochSecond());
    Optional.ofNullable(terms.expiresAt())
        .ifPresent(end -> members.put("exp", end.getEpochSecond()));
    members.put("tenant_id", tenant.id());
    members.put("tenant", tenant.slug());
    members.put("roles", terms.roles());
    members.put("permissions", accessModels.of(tenant.id()).permissionsOf(terms.roles()));
    if (!terms.resources().isEmpty()) {
      members.put("resources", terms.resources());
    }
    return Optional.of(new ProtocolResponses.Body(200, members, keys.use(key).headers()));
  }
}
