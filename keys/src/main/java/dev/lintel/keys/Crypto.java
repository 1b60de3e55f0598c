package dev.lintel.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSProvider;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The code that computes signatures: Amazon Corretto's native provider, or the JDK's. Keys are
 * turned into the provider's own objects here, once, because doing so costs as much as signing.
 */
public final class Crypto {
  private static final String CORRETTO =
      "com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider";

  private final @Nullable Provider provider;

  private Crypto(@Nullable Provider provider) {
    this.provider = provider;
  }

  public static Crypto jdk() {
    return new Crypto(null);
  }

  /** Corretto where its library loads and passes its self-tests, the JDK elsewhere. */
  public static Crypto fastest() {
    return load(Crypto.class.getClassLoader());
  }

  static Crypto load(ClassLoader loader) {
    try {
      Class<?> type = Class.forName(CORRETTO, true, loader);
      Provider corretto = (Provider) type.getField("INSTANCE").get(null);
      type.getMethod("assertHealthy").invoke(corretto);
      return new Crypto(corretto);
    } catch (ReflectiveOperationException | LinkageError e) {
      return jdk();
    }
  }

  public String name() {
    return provider == null ? "JDK" : "Corretto";
  }

  public JWSVerifier verifier(JWK publicKey) {
    try {
      Algorithm algorithm = Algorithm.of(publicKey);
      byte[] encoded = ((AsymmetricJWK) publicKey).toPublicKey().getEncoded();
      PublicKey key = keyFactory(algorithm).generatePublic(new X509EncodedKeySpec(encoded));
      return switch (algorithm) {
        case RS256, PS256 -> onProvider(new RSASSAVerifier((RSAPublicKey) key));
        case ES256 -> onProvider(new ECDSAVerifier((ECPublicKey) key));
      };
    } catch (GeneralSecurityException | JOSEException e) {
      throw new IllegalStateException("Key " + publicKey.getKeyID() + " is unusable", e);
    }
  }

  JWSSigner signer(Algorithm algorithm, byte[] pkcs8) {
    try {
      PrivateKey key = keyFactory(algorithm).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
      return switch (algorithm) {
        case RS256, PS256 -> onProvider(new RSASSASigner(key));
        case ES256 -> onProvider(new ECDSASigner(key, Curve.P_256));
      };
    } catch (GeneralSecurityException | JOSEException e) {
      throw new IllegalStateException("This is not a private key for " + algorithm, e);
    }
  }

  KeyPair generate(Algorithm algorithm) {
    try {
      KeyPairGenerator generator =
          provider == null
              ? KeyPairGenerator.getInstance(algorithm.keyType())
              : KeyPairGenerator.getInstance(algorithm.keyType(), provider);
      switch (algorithm) {
        case RS256, PS256 -> generator.initialize(2048);
        case ES256 -> generator.initialize(new ECGenParameterSpec("secp256r1"));
      }
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Cannot make a key for " + algorithm, e);
    }
  }

  private KeyFactory keyFactory(Algorithm algorithm) throws GeneralSecurityException {
    return provider == null
        ? KeyFactory.getInstance(algorithm.keyType())
        : KeyFactory.getInstance(algorithm.keyType(), provider);
  }

  private <T extends JWSProvider> T onProvider(T operation) {
    operation.getJCAContext().setProvider(provider);
    return operation;
  }
}
