package dev.lintel.trail.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.db.Row;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.stereotype.Component;

/** Secrets and signatures as Standard Webhooks 1.0 has them. */
@Component
final class Signatures {
  private static final String PREFIX = "whsec_";
  private static final String ALGORITHM = "HmacSHA256";

  private final Sealer sealer;
  private final Clock clock;

  Signatures(RootKey root, Clock clock) {
    this.sealer = root.sealer("webhook secrets");
    this.clock = clock;
  }

  static String newSecret() {
    return PREFIX + Base64.getEncoder().encodeToString(Randoms.bytes(32));
  }

  byte[] seal(UUID webhookId, String secret) {
    return sealer.seal(
        Base64.getDecoder().decode(secret.substring(PREFIX.length())), webhookId.toString());
  }

  /** The keys that sign now, from a webhook's row. */
  List<SecretKeySpec> keys(Row row) {
    Instant overlapEnd = row.optionalTime("old_secret_ends");
    return (overlapEnd != null && clock.instant().isBefore(overlapEnd)
            ? Stream.of("secret", "old_secret")
            : Stream.of("secret"))
        .map(
            column ->
                new SecretKeySpec(
                    sealer.open(row.bytes(column), row.text("id")).orElseThrow(), ALGORITHM))
        .toList();
  }

  /** Each attempt has its own time, and the event's id. */
  Map<String, String> headers(List<SecretKeySpec> keys, String eventId, String body) {
    String time = Long.toString(clock.instant().getEpochSecond());
    byte[] signed = (eventId + "." + time + "." + body).getBytes(UTF_8);
    return Map.of(
        "webhook-id", eventId,
        "webhook-timestamp", time,
        "webhook-signature",
            keys.stream().map(key -> "v1," + sign(key, signed)).collect(Collectors.joining(" ")));
  }

  private static String sign(SecretKeySpec key, byte[] content) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(key);
      return Base64.getEncoder().encodeToString(mac.doFinal(content));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
