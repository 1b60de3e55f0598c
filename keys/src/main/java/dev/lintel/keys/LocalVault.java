package dev.lintel.keys;

import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.jwk.JWK;
import dev.lintel.keys.KeyVault.Condition;
import java.security.KeyPair;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.Set;

/** Signs in this process. A handle is the key pair itself, sealed under the root key. */
final class LocalVault implements KeyVault {
  private final Algorithm algorithm;
  private final Sealer sealer;
  private final Crypto crypto;

  LocalVault(Algorithm algorithm, RootKey root, Crypto crypto) {
    this.algorithm = algorithm;
    this.sealer = root.sealer("signing keys");
    this.crypto = crypto;
  }

  @Override
  public String create(Set<String> known) {
    KeyPair pair = crypto.generate(algorithm);
    byte[] publicPart = pair.getPublic().getEncoded();
    byte[] privatePart = pair.getPrivate().getEncoded();
    String label = Base64.getEncoder().encodeToString(publicPart);
    return label + "." + Base64.getEncoder().encodeToString(sealer.seal(privatePart, label));
  }

  @Override
  public Condition condition(String handle) {
    return unseal(handle).isPresent() ? Condition.READY : Condition.UNUSABLE;
  }

  @Override
  public JWK publicKey(String handle) {
    return algorithm.publish(Base64.getDecoder().decode(handle.split("\\.")[0]));
  }

  @Override
  public JWSSigner signer(String handle) {
    byte[] pkcs8 =
        unseal(handle)
            .orElseThrow(() -> new KeyUnavailableException("A signing key does not unseal."));
    try {
      return crypto.signer(algorithm, pkcs8);
    } finally {
      Arrays.fill(pkcs8, (byte) 0);
    }
  }

  @Override
  public void disable(String handle) {}

  /** There is no copy but the handle. */
  @Override
  public Optional<Instant> destroy(String handle) {
    return Optional.empty();
  }

  private Optional<byte[]> unseal(String handle) {
    String[] parts = handle.split("\\.");
    return sealer.open(Base64.getDecoder().decode(parts[1]), parts[0]);
  }
}
