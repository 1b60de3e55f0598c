package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.time.Instant;
import java.util.HexFormat;
import org.apache.commons.codec.binary.Base32;
import org.apache.commons.codec.digest.HmacUtils;

/** What a phone does with the key on the set-up page. It shares no code with the server's. */
public record AuthenticatorApp(String key) {
  public static AuthenticatorApp from(Screen setup) {
    assertThat(setup.html().select("#seed")).as(setup.text()).hasSize(1);
    return new AuthenticatorApp(setup.html().select("#seed").text());
  }

  public String code(Instant now) {
    byte[] step = HexFormat.of().parseHex("%016x".formatted(now.getEpochSecond() / 30));
    String hash =
        new HmacUtils("HmacSHA1", new Base32().decode(key.replace(" ", ""))).hmacHex(step);
    int from = 2 * Character.digit(hash.charAt(39), 16);
    int number = new BigInteger(hash.substring(from, from + 8), 16).clearBit(31).intValue();
    return "%06d".formatted(number % 1_000_000);
  }
}
