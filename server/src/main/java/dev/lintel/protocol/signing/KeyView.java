package dev.lintel.protocol.signing;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.SigningKey;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A key as operators see it.
 *
 * @param destroyAt when Cloud KMS will destroy the private key
 * @param rotatesAt for a signing key: when it will be replaced
 */
public record KeyView(
    @JsonIgnore long id,
    @Nullable String kid,
    Algorithm algorithm,
    String state,
    String heldIn,
    String privateKey,
    @Nullable Instant destroyAt,
    boolean withdrawn,
    Instant createdAt,
    @Nullable Instant publishedAt,
    @Nullable Instant signingSince,
    @Nullable Instant rotatesAt,
    @Nullable Instant publishedUntil) {

  static KeyView of(
      SigningKey key, Instant nextRotation, KeyDestructions.@Nullable Pending destruction) {
    return new KeyView(
        key.id(),
        key.kid(),
        key.algorithm(),
        key.state().name().toLowerCase(Locale.ROOT),
        key.vault(),
        destruction == null
            ? key.privatePart().name().toLowerCase(Locale.ROOT)
            : "destruction_scheduled",
        destruction == null ? null : destruction.dueAt(),
        key.withdrawn(),
        key.createdAt(),
        key.publishedAt(),
        key.signingSince(),
        key.state() == SigningKey.State.SIGNING ? nextRotation : null,
        key.publishedUntil());
  }
}
