package dev.lintel.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HMAC-SHA-256: a digest that cannot be made, or tested against guesses, from a database dump. */
public final class Digester {
  private final Mac prototype;

  Digester(byte[] key) {
    try {
      prototype = Mac.getInstance("HmacSHA256");
      prototype.init(new SecretKeySpec(key, "HmacSHA256"));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public byte[] digest(byte[] value) {
    try {
      return ((Mac) prototype.clone()).doFinal(value);
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  public byte[] digest(String value) {
    return digest(value.getBytes(UTF_8));
  }

  /** The digest as 43 characters that are safe in a URL or a cookie. */
  public String text(String value) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(digest(value));
  }

  /** Compares in constant time with what {@link #text} gave. */
  public boolean matches(String value, String text) {
    return MessageDigest.isEqual(text(value).getBytes(UTF_8), text.getBytes(UTF_8));
  }
}
