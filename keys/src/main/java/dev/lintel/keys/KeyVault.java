package dev.lintel.keys;

import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.jwk.JWK;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/**
 * Where the private keys of one algorithm live. A key is known by its handle, which is of no use to
 * anyone without access to the vault. Any call may throw {@link KeyUnavailableException}.
 */
public interface KeyVault {
  enum Condition {
    /** Still being made. */
    PENDING,
    READY,
    /** Disabled, destroyed or lost. */
    UNUSABLE
  }

  /**
   * Begins a key. If an earlier call made one whose handle never got among the {@code known}, that
   * one is returned, so a crash leaves no orphan.
   */
  String create(Set<String> known);

  Condition condition(String handle);

  /** Of a key that is ready, as it is to be published. */
  JWK publicKey(String handle);

  /** Asks nothing of the vault until it signs. */
  JWSSigner signer(String handle);

  /** Stops the key from signing, where the vault can. May be repeated. */
  void disable(String handle);

  /**
   * Destroys the key, or has its destruction scheduled and returns for when. May be repeated.
   * Whoever stores the handle of a local key must then forget it.
   */
  Optional<Instant> destroy(String handle);
}
