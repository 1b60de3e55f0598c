package dev.lintel.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.X509EncodedKeySpec;

/** The signature algorithms that Lintel keeps keys for. */
public enum Algorithm {
  RS256,
  ES256,
  PS256;

  public JWSAlgorithm jws() {
    return JWSAlgorithm.parse(name());
  }

  public static Algorithm of(JWK key) {
    return valueOf(key.getAlgorithm().getName());
  }

  /** The name of the key type in the Java security API. */
  String keyType() {
    return this == ES256 ? "EC" : "RSA";
  }

  /** The key as it is published. Its id is its thumbprint (RFC 7638). */
  JWK publish(byte[] subjectPublicKeyInfo) {
    try {
      PublicKey key =
          KeyFactory.getInstance(keyType())
              .generatePublic(new X509EncodedKeySpec(subjectPublicKeyInfo));
      return switch (this) {
        case RS256, PS256 ->
            new RSAKey.Builder((RSAPublicKey) key)
                .keyUse(KeyUse.SIGNATURE)
                .algorithm(jws())
                .keyIDFromThumbprint()
                .build();
        case ES256 ->
            new ECKey.Builder(Curve.P_256, (ECPublicKey) key)
                .keyUse(KeyUse.SIGNATURE)
                .algorithm(jws())
                .keyIDFromThumbprint()
                .build();
      };
    } catch (GeneralSecurityException | JOSEException e) {
      throw new IllegalStateException("This is not a public key for " + this, e);
    }
  }
}
