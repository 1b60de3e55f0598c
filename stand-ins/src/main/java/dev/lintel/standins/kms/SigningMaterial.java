package dev.lintel.standins.kms;

import com.google.protobuf.ByteString;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.Signature;
import java.util.Base64;
import javax.crypto.Cipher;

/**
 * A key pair that signs ready-made digests. It names the JDK's providers, so that one which the
 * code under test installs cannot change what it does.
 */
final class SigningMaterial implements Material {
  private final Algorithm algorithm;
  private final KeyPair pair;

  SigningMaterial(Algorithm algorithm) {
    this.algorithm = algorithm;
    try {
      KeyPairGenerator generator =
          algorithm.scheme == Algorithm.Scheme.ECDSA
              ? KeyPairGenerator.getInstance("EC", "SunEC")
              : KeyPairGenerator.getInstance("RSA", "SunRsaSign");
      generator.initialize(algorithm.keyBits);
      pair = generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  int digestBits() {
    return algorithm.digestBits;
  }

  String pem() {
    String body =
        Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(pair.getPublic().getEncoded());
    return "-----BEGIN PUBLIC KEY-----\n" + body + "\n-----END PUBLIC KEY-----\n";
  }

  ByteString digest(ByteString data) {
    try {
      return ByteString.copyFrom(
          MessageDigest.getInstance("SHA-" + digestBits()).digest(data.toByteArray()));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  ByteString sign(ByteString digest, boolean shortOnly) {
    byte[] bytes = digest.toByteArray();
    try {
      return ByteString.copyFrom(
          switch (algorithm.scheme) {
            case PKCS1 -> rsa("PKCS1Padding", RsaEncoding.digestInfo(bytes));
            case PSS -> rsa("NoPadding", RsaEncoding.pss(bytes, algorithm.keyBits / 8));
            default -> ecdsa(bytes, shortOnly);
          });
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private byte[] rsa(String padding, byte[] message) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("RSA/ECB/" + padding, "SunJCE");
    cipher.init(Cipher.ENCRYPT_MODE, pair.getPrivate());
    return cipher.doFinal(message);
  }

  private byte[] ecdsa(byte[] digest, boolean shortOnly) throws GeneralSecurityException {
    Signature signer = Signature.getInstance("NONEwithECDSA", "SunEC");
    signer.initSign(pair.getPrivate());
    byte[] der;
    do {
      signer.update(digest);
      der = signer.sign();
    } while (shortOnly && !isShort(der));
    return der;
  }

  /** Goes by the DER length: a zero byte that DER keeps for the sign would need no padding. */
  private boolean isShort(byte[] der) {
    int lengthOfR = der[3];
    int lengthOfS = der[5 + lengthOfR];
    return Math.min(lengthOfR, lengthOfS) < algorithm.keyBits / 8;
  }
}
