package dev.lintel.protocol.token;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.regex.Pattern;

/** Proof Key for Code Exchange with S256 (RFC 7636). The padding of base64 is let pass. */
public final class Pkce {
  private static final Pattern VERIFIER = Pattern.compile("[\\w.~-]{43,128}={0,2}");
  private static final Pattern CHALLENGE = Pattern.compile("[\\w-]{43}=?");

  private Pkce() {}

  public static boolean isChallenge(String text) {
    return CHALLENGE.matcher(text).matches();
  }

  static boolean isVerifier(String text) {
    return VERIFIER.matcher(text).matches();
  }

  static boolean proves(String verifier, String challenge) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(US_ASCII));
      return MessageDigest.isEqual(digest, Base64.getUrlDecoder().decode(challenge));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
