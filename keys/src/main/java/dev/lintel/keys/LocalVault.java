package dev.lintel.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.jwk.JWK;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.Arrays;
import java.util.Base64;

/** Holds private keys sealed under the root key, and signs in this process. */
public final class LocalVault {
  private final Sealer sealer;
  private final Crypto crypto;

  public LocalVault(RootKey root, Crypto crypto) {
    this.sealer = root.sealer("signing keys");
    this.crypto = crypto;
  }

  public HeldKey create(Algorithm algorithm) {
    try {
      KeyPair pair = crypto.generate(algorithm);
      JWK publicKey = algorithm.publish(pair.getPublic());
      byte[] sealed = sealer.seal(pair.getPrivate().getEncoded(), publicKey.getKeyID());
      return new HeldKey(publicKey, Base64.getEncoder().encodeToString(sealed));
    } catch (GeneralSecurityException | JOSEException e) {
      throw new IllegalStateException("Cannot make a key for " + algorithm, e);
    }
  }

  public JWSSigner signer(HeldKey key) {
    String id = key.publicKey().getKeyID();
    byte[] pkcs8 =
        sealer
            .open(Base64.getDecoder().decode(key.handle()), id)
            .orElseThrow(() -> new IllegalStateException("Key " + id + " does not unseal"));
    try {
      return crypto.signer(Algorithm.of(key.publicKey()), pkcs8);
    } catch (GeneralSecurityException | JOSEException e) {
      throw new IllegalStateException("Key " + id + " is unusable", e);
    } finally {
      Arrays.fill(pkcs8, (byte) 0);
    }
  }
}
