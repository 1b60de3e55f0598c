package dev.lintel.standins.kms;

import com.google.protobuf.ByteString;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** An AES-GCM key. A ciphertext is the key's random label, the nonce, then the sealed bytes. */
final class EncryptionMaterial implements Material {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int LABEL = 8;
  private static final int NONCE = 12;
  private static final int TAG = 16;

  private final ByteString label = ByteString.copyFrom(random(LABEL));
  private final SecretKeySpec key = new SecretKeySpec(random(32), "AES");

  boolean made(ByteString ciphertext) {
    return ciphertext.size() >= LABEL + NONCE + TAG && ciphertext.startsWith(label);
  }

  ByteString encrypt(ByteString plaintext, ByteString aad) {
    ByteString nonce = ByteString.copyFrom(random(NONCE));
    return label.concat(nonce).concat(run(Cipher.ENCRYPT_MODE, nonce, plaintext, aad));
  }

  ByteString decrypt(ByteString ciphertext, ByteString aad) {
    ByteString nonce = ciphertext.substring(LABEL, LABEL + NONCE);
    return run(Cipher.DECRYPT_MODE, nonce, ciphertext.substring(LABEL + NONCE), aad);
  }

  private ByteString run(int mode, ByteString nonce, ByteString input, ByteString aad) {
    try {
      Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
      cipher.init(mode, key, new GCMParameterSpec(TAG * 8, nonce.toByteArray()));
      cipher.updateAAD(aad.toByteArray());
      return ByteString.copyFrom(cipher.doFinal(input.toByteArray()));
    } catch (AEADBadTagException e) {
      throw Refusals.invalid("The ciphertext is damaged, or the additional data differs.");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] random(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return bytes;
  }
}
