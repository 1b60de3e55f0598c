package dev.lintel.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.crypto.tink.subtle.Hkdf;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;

/**
 * The installation's one random secret, from which a key for each purpose is derived. It is stored
 * only wrapped, so the wrapping key can change while passwords, sessions and tokens stay valid.
 *
 * <p>A purpose is part of the stored format: renaming one loses what was made with it.
 */
public final class RootKey {
  private static final int BYTES = 32;
  private final byte[] secret;

  RootKey(byte[] secret) {
    this.secret = secret;
  }

  public static RootKey generate() {
    return new RootKey(Randoms.bytes(BYTES));
  }

  public Sealer sealer(String purpose) {
    return new Sealer(derive("seal:" + purpose));
  }

  public Digester digester(String purpose) {
    return new Digester(derive("digest:" + purpose));
  }

  public boolean isSameAs(RootKey other) {
    return MessageDigest.isEqual(secret, other.secret);
  }

  byte[] secret() {
    return secret;
  }

  private byte[] derive(String label) {
    try {
      return Hkdf.computeHkdf("HMACSHA256", secret, new byte[0], label.getBytes(UTF_8), BYTES);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
