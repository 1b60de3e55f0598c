package dev.lintel.keys;

import com.nimbusds.jose.jwk.JWK;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One key, and where it is in its life.
 *
 * @param publicKey null until the key is published
 * @param signingSince when it took over, or null if it never has
 * @param retiredAt when it stopped being the signing or the next key
 * @param longestToken the longest lifetime that a token of this key can have
 * @param rotationRequested whether someone asked for it to be replaced ahead of the schedule
 * @param withdrawn whether it was taken out in an emergency
 */
public record SigningKey(
    long id,
    Algorithm algorithm,
    State state,
    String vault,
    PrivatePart privatePart,
    @Nullable JWK publicKey,
    Instant createdAt,
    @Nullable Instant publishedAt,
    @Nullable Instant signingSince,
    @Nullable Instant retiredAt,
    @Nullable Instant publishedUntil,
    Duration longestToken,
    boolean rotationRequested,
    boolean withdrawn) {

  public enum State {
    /** Its vault is still making it. */
    CREATING,
    /** In the key set, to sign next. */
    PUBLISHED,
    SIGNING,
    /** Still in the key set, for the tokens that it signed. */
    RETIRING,
    GONE
  }

  public enum PrivatePart {
    USABLE,
    DISABLED,
    /** In Cloud KMS, this may still be only scheduled. */
    DESTROYED
  }

  public @Nullable String kid() {
    return publicKey == null ? null : publicKey.getKeyID();
  }

  public boolean isInKeySet() {
    return state != State.CREATING && state != State.GONE;
  }
}
