package dev.lintel.standins.kms;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;

/** RFC 8017's encodings of a SHA-256 digest. The JDK offers them only for unhashed messages. */
final class RsaEncoding {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final byte[] SHA256_PREFIX =
      HexFormat.of().parseHex("3031300d060960864801650304020105000420");
  private static final int HASH = 32;

  private RsaEncoding() {}

  static byte[] digestInfo(byte[] digest) {
    return ByteBuffer.allocate(SHA256_PREFIX.length + HASH).put(SHA256_PREFIX).put(digest).array();
  }

  /** Section 9.1.1, for a modulus of whole bytes and a salt as long as the digest. */
  static byte[] pss(byte[] digest, int modulusBytes) throws GeneralSecurityException {
    byte[] salt = new byte[HASH];
    RANDOM.nextBytes(salt);
    MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
    sha256.update(new byte[8]);
    sha256.update(digest);
    byte[] hash = sha256.digest(salt);

    int masked = modulusBytes - HASH - 1;
    byte[] encoded =
        ByteBuffer.allocate(modulusBytes)
            .position(masked - HASH - 1)
            .put((byte) 1)
            .put(salt)
            .put(hash)
            .put((byte) 0xbc)
            .array();
    for (int start = 0; start < masked; start += HASH) {
      byte[] mask =
          sha256.digest(ByteBuffer.allocate(HASH + 4).put(hash).putInt(start / HASH).array());
      for (int i = 0; i < HASH && start + i < masked; i++) {
        encoded[start + i] ^= mask[i];
      }
    }
    encoded[0] &= 0x7f;
    return encoded;
  }
}
