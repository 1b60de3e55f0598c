package dev.lintel.provisioning.activation;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One period of service. Its id is the {@code uci} of tokens. */
public record Cycle(
    UUID id,
    UUID tenantId,
    String plan,
    @Nullable String group,
    @Nullable String cohort,
    @Nullable String region,
    Instant startedAt,
    Instant endsAt) {

  public Map<String, Object> claims() {
    Map<String, Object> claims = new LinkedHashMap<>(Map.of("uci", id.toString(), "plan", plan));
    Optional.ofNullable(cohort).ifPresent(value -> claims.put("cohort", value));
    Optional.ofNullable(region).ifPresent(value -> claims.put("region", value));
    return claims;
  }
}
