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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.stereotype.Component;

/** Secrets and signatures as Standard Webhooks 1.0 has them. */
@Component
public final class Signatures {
  private static final String PREFIX = "whsec_";
  private static final String ALGORITHM = "HmacSHA256";
  private static final int LEAST_BYTES = 16;
  private static final int MOST_CHARACTERS = 500;

  private final Sealer sealer;
  private final Clock clock;

  Signatures(RootKey root, Clock clock) {
    this.sealer = root.sealer("webhook secrets");
    this.clock = clock;
  }

  public static String newSecret() {
    return PREFIX + Base64.getEncoder().encodeToString(Randoms.bytes(32));
  }

  /** Reads a secret that someone has chosen. */
  public static String checkedSecret(String secret) {
    if (secret.length() > MOST_CHARACTERS || bytes(secret).length < LEAST_BYTES) {
      throw new IllegalArgumentException(
          "must hold at least 16 bytes, in at most 500 characters. \"openssl rand -base64 32\" makes one");
    }
    return secret;
  }

  public static SecretKeySpec key(String secret) {
    return new SecretKeySpec(bytes(secret), ALGORITHM);
  }

  public byte[] seal(UUID ownerId, String secret) {
    return sealer.seal(bytes(secret), ownerId.toString());
  }

  /**
   * From a webhook's or a hook's row: the keys that sign whenever they are asked for, the newest
   * first.
   */
  public Supplier<List<SecretKeySpec>> keysOf(Row row) {
    SecretKeySpec current = open(row, "secret");
    Instant overlapEnd = row.optionalTime("old_secret_ends");
    if (overlapEnd == null) {
      return () -> List.of(current);
    }
    SecretKeySpec old = open(row, "old_secret");
    return () -> clock.instant().isBefore(overlapEnd) ? List.of(current, old) : List.of(current);
  }

  /** Each attempt has its own time, and the event's id. */
  public Map<String, String> headers(List<SecretKeySpec> keys, String eventId, String body) {
    String time = Long.toString(clock.instant().getEpochSecond());
    byte[] signed = (eventId + "." + time + "." + body).getBytes(UTF_8);
    return Map.of(
        "webhook-id", eventId,
        "webhook-timestamp", time,
        "webhook-signature",
            keys.stream().map(key -> "v1," + sign(key, signed)).collect(Collectors.joining(" ")));
  }

  private SecretKeySpec open(Row row, String column) {
    return new SecretKeySpec(
        sealer.open(row.bytes(column), row.text("id")).orElseThrow(), ALGORITHM);
  }

  /**
   * The standard's libraries read base64, with the prefix or without. Other text is a key as it is.
   */
  private static byte[] bytes(String secret) {
    boolean prefixed = secret.startsWith(PREFIX);
    try {
      return Base64.getDecoder().decode(prefixed ? secret.substring(PREFIX.length()) : secret);
    } catch (IllegalArgumentException e) {
      if (prefixed) {
        throw new IllegalArgumentException("must go on in base64 after " + PREFIX, e);
      }
      return secret.getBytes(UTF_8);
    }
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
