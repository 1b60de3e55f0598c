package dev.lintel.base.db;

import dev.lintel.base.input.Problem;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** How much of a limit is used. */
public record Quota(int limit, int used, Duration window, Duration untilReset) {
  /** Sent with every answer that was counted (draft-ietf-httpapi-ratelimit-headers). */
  public Map<String, String> headers() {
    return Map.of(
        "RateLimit-Policy", "\"default\";q=%s;w=%s".formatted(limit, window.toSeconds()),
        "RateLimit", "\"default\";r=%s;t=%s".formatted(Math.max(0, limit - used), seconds()));
  }

  /** Refuses with 429 once it is exceeded. */
  public Quota enforce(String detail) {
    if (used > limit) {
      Map<String, String> headers = new HashMap<>(headers());
      headers.put("Retry-After", Long.toString(seconds()));
      throw new Problem(429, "rate_limited", detail, headers);
    }
    return this;
  }

  private long seconds() {
    return (untilReset.toMillis() + 999) / 1000;
  }
}
