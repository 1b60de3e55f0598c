package dev.lintel.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.crypto.tink.Aead;
import com.google.crypto.tink.subtle.XChaCha20Poly1305;
import java.security.GeneralSecurityException;
import java.util.Optional;

/**
 * Encrypts and authenticates. The nonces of XChaCha20-Poly1305 are long enough to be drawn at
 * random without a limit on uses, which matters because strangers can make the server seal.
 */
public final class Sealer {
  private final Aead aead;

  Sealer(byte[] key) {
    try {
      aead = new XChaCha20Poly1305(key);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The result opens only with the same {@code context}, so it cannot be moved to another row. */
  public byte[] seal(byte[] plain, String context) {
    try {
      return aead.encrypt(plain, context.getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Empty if the value was changed, or sealed under another key or context. */
  public Optional<byte[]> open(byte[] sealed, String context) {
    try {
      return Optional.of(aead.decrypt(sealed, context.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      return Optional.empty();
    }
  }
}
