package dev.lintel.protocol.signing;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.db.Changes;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.Crypto;
import dev.lintel.keys.KeyVault;
import dev.lintel.keys.Lineage;
import dev.lintel.keys.SigningKey;
import dev.lintel.keys.Vaults;
import java.time.Duration;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** Gives this node its {@link KeyRing}. A first start waits here until there are keys. */
@Component
final class KeyRings {
  /** An HSM takes some seconds to make a key, and a first start needs six. */
  private static final int MOST_ROUNDS_AT_START = 480;

  private final KeyStore store;
  private final Vaults vaults;
  private final Crypto crypto;
  private final Supplier<KeyRing> current;

  KeyRings(KeyStore store, KeyRotationJob upkeep, Vaults vaults, Crypto crypto, Changes changes) {
    this.store = store;
    this.vaults = vaults;
    this.crypto = crypto;
    this.current = changes.cached(KeyStore.TOPIC, this::load);
    for (Algorithm algorithm : Algorithm.values()) {
      if (store.lineage(algorithm).keys().stream().noneMatch(key -> key.signingSince() != null)) {
        awaitFirstKeys(algorithm, upkeep);
      }
    }
    // Now, so that a key which cannot be used stops the start and not the first request.
    KeyRing unused = current();
    LoggerFactory.getLogger(KeyRings.class)
        .info("Local signatures use the {} provider", crypto.name());
  }

  KeyRing current() {
    return current.get();
  }

  private void awaitFirstKeys(Algorithm algorithm, KeyRotationJob upkeep) {
    for (int round = 0; round < MOST_ROUNDS_AT_START; round++) {
      upkeep.catchUp(algorithm, Actor.SYSTEM);
      Lineage lineage = store.lineage(algorithm);
      if (lineage.signing().isPresent()
          && lineage.next().filter(SigningKey::isInKeySet).isPresent()) {
        return;
      }
      LockSupport.parkNanos(Duration.ofMillis(250).toNanos());
    }
    throw new OperatorError(
        "Cloud KMS has not made usable first " + algorithm + " keys after two minutes.");
  }

  /** Asks no vault, so the key set is served whatever happens to Cloud KMS. */
  private KeyRing load() {
    Map<Algorithm, KeyRing.Signer> signers = new EnumMap<>(Algorithm.class);
    Map<String, KeyRing.Known> byId = new HashMap<>();
    List<SigningKey> keys =
        store.lineages().stream().flatMap(lineage -> lineage.keys().stream()).toList();
    for (SigningKey key : keys) {
      JWK publicKey = key.publicKey();
      if (publicKey != null) {
        byId.put(
            publicKey.getKeyID(),
            new KeyRing.Known(key, SingletonSupplier.of(() -> crypto.verifier(publicKey))::obtain));
      }
      if (key.state() == SigningKey.State.SIGNING) {
        KeyVault vault = vaults.named(key.vault(), key.algorithm());
        store
            .handle(key)
            .ifPresent(
                handle ->
                    signers.put(
                        key.algorithm(), new KeyRing.Signer(key, handle, vault.signer(handle))));
      }
    }
    // Signing keys first, for the verifiers that ignore "kid" and take the first that fits.
    List<JWK> published =
        keys.stream()
            .filter(SigningKey::isInKeySet)
            .sorted(Comparator.comparing(key -> key.state() != SigningKey.State.SIGNING))
            .map(key -> requireNonNull(key.publicKey()))
            .toList();
    return new KeyRing(signers, byId, new JWKSet(published).toString());
  }
}
