package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.keys.Randoms;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.binary.Base32;

/** RFC 6238 with the values that every authenticator app takes: SHA-1, six digits, 30 seconds. */
public final class Totp {
  private static final int PERIOD_SECONDS = 30;

  private Totp() {}

  /** 160 bits in base 32, as it is typed into an app. */
  public static String newSeed() {
    return new Base32().encodeToString(Randoms.bytes(20));
  }

  /** The step whose code this is: the present one, or one beside it for a clock that is off. */
  static Optional<Long> step(String seed, String digits, Instant now) {
    long present = now.getEpochSecond() / PERIOD_SECONDS;
    return Stream.of(present + 1, present, present - 1)
        .filter(
            step -> MessageDigest.isEqual(code(seed, step).getBytes(UTF_8), digits.getBytes(UTF_8)))
        .findFirst();
  }

  /** RFC 4226 5.3. */
  private static String code(String seed, long step) {
    try {
      Mac mac = Mac.getInstance("HmacSHA1");
      mac.init(new SecretKeySpec(new Base32().decode(seed), "HmacSHA1"));
      ByteBuffer hash =
          ByteBuffer.wrap(mac.doFinal(ByteBuffer.allocate(Long.BYTES).putLong(step).array()));
      int number = hash.getInt(hash.get(hash.limit() - 1) & 0xf) & Integer.MAX_VALUE;
      return String.format(Locale.ROOT, "%06d", number % 1_000_000);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
