package dev.lintel.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.jwk.JWK;
import java.util.function.Supplier;

/** Every vault that a key can be in. After a change of mode, keys are in more than one. */
public final class Vaults {
  private final Supplier<RootKey> root;
  private final Crypto crypto;
  private final Kms kms;

  /** The root key is asked for only when a local key is. */
  public Vaults(Supplier<RootKey> root, Crypto crypto, Kms kms) {
    this.root = root;
    this.crypto = crypto;
    this.kms = kms;
  }

  /** By a name that {@link Custody#vault} gave. */
  public KeyVault named(String name, Algorithm algorithm) {
    return name.equals(Custody.LOCAL)
        ? new LocalVault(algorithm, root.get(), crypto)
        : new KmsVault(algorithm, kms, name);
  }

  /** Throws unless the key really signs. That it is enabled says nothing of the right to use it. */
  public void prove(KeyVault vault, String handle, JWK publicKey) {
    JWSObject trial =
        new JWSObject(new JWSHeader(Algorithm.of(publicKey).jws()), new Payload("trial"));
    try {
      trial.sign(vault.signer(handle));
      if (!trial.verify(crypto.verifier(publicKey))) {
        throw new KeyUnavailableException(
            "Key " + publicKey.getKeyID() + " gives wrong signatures.");
      }
    } catch (JOSEException e) {
      throw new KeyUnavailableException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Throws unless each of the signing keys can be read and is of the right kind. */
  public static void check(Custody custody, Kms kms) {
    custody.signing().forEach((algorithm, key) -> new KmsVault(algorithm, kms, key).check());
  }
}
