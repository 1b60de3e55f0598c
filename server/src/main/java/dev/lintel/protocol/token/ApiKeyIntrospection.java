package dev.lintel.protocol.token;

import dev.lintel.directory.apikeys.ApiKey;
import dev.lintel.directory.apikeys.ApiKeys;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.protocol.claims.TokenClaims;
import java.util.LinkedHashMap;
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
  private final TokenClaims tokenClaims;

  ApiKeyIntrospection(ApiKeys keys, Tenants tenants, TokenClaims tokenClaims) {
    this.keys = keys;
    this.tenants = tenants;
    this.tokenClaims = tokenClaims;
  }

  public Optional<ProtocolResponses.Body> describe(String value, Predicate<ApiKey> isMeant) {
    ApiKey key = keys.findActive(value).filter(isMeant).orElse(null);
    Tenant tenant = key == null ? null : tenants.findActive(key.tenantId().toString()).orElse(null);
    if (key == null || tenant == null) {
      return Optional.empty();
    }

    Map<String, Object> members = new LinkedHashMap<>();
    members.put("active", true);

    members.putAll(tokenClaims.apiKey(key, tenant));
    return Optional.of(new ProtocolResponses.Body(200, members, keys.use(key).headers()));
  }
}
