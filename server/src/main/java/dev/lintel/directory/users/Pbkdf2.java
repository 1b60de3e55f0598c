package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** PBKDF2 hashes as PHC strings, passlib and Django write them. */
final class Pbkdf2 {
  private static final int MAX_ITERATIONS = 2_000_000;
  private static final Pattern FORM =
      Pattern.compile(
          "(?<prefix>\\$pbkdf2|pbkdf2)(?:[-_](?<digest>sha1|sha256|sha512))?\\$(?:i=)?(?<rounds>[1-9]\\d{0,6})(?:,l=\\d+)?"
              + "\\$(?<salt>[\\w+/.=]{4,128})\\$(?<hash>[\\w+/.=]{22,88})");

  private Pbkdf2() {}

  static boolean isReadable(String hash) {
    Matcher parts = FORM.matcher(hash);
    try {
      return parts.matches()
          && Integer.parseInt(parts.group("rounds")) <= MAX_ITERATIONS
          && salt(parts).length > 0
          && decode(parts.group("hash")).length >= 16;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  static boolean matches(String hash, String password) {
    Matcher parts = FORM.matcher(hash);
    if (!parts.matches()) {
      return false;
    }
    byte[] expected = decode(parts.group("hash"));
    String digest = requireNonNullElse(parts.group("digest"), "sha1").toUpperCase(Locale.ROOT);
    var input =
        new PBEKeySpec(
            password.toCharArray(),
            salt(parts),
            Integer.parseInt(parts.group("rounds")),
            expected.length * 8);
    try {
      return MessageDigest.isEqual(
          expected,
          SecretKeyFactory.getInstance("PBKDF2WithHmac" + digest)
              .generateSecret(input)
              .getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Django, which has no "$" in front, uses the salt's characters as they are. */
  private static byte[] salt(Matcher parts) {
    return parts.group("prefix").startsWith("$")
        ? decode(parts.group("salt"))
        : parts.group("salt").getBytes(UTF_8);
  }

  /** passlib writes "." for "+". */
  private static byte[] decode(String base64) {
    return Base64.getDecoder().decode(base64.replace('.', '+'));
  }
}
