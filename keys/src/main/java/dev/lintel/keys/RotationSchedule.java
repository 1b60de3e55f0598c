package dev.lintel.keys;

import static java.util.Objects.requireNonNull;

import dev.lintel.keys.SigningKey.PrivatePart;
import dev.lintel.keys.SigningKey.State;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Says what is due for a lineage. It follows from the stored keys and the time alone, so after a
 * crash any node carries on where another stopped.
 *
 * @param interval how long a key signs
 * @param cacheTime how long verifiers may cache the key set
 * @param overlap the least time for which a replaced key stays published
 * @param retention how long after that its private part is kept
 */
public record RotationSchedule(
    Duration interval, Duration cacheTime, Duration overlap, Duration retention) {

  public enum Action {
    /** Begin the next key. */
    CREATE,
    /** Put the next key into the key set, once its vault has made it. */
    PUBLISH,
    /** Let the next key sign, and retire the one that did. */
    PROMOTE,
    /** Drop a next key that is not to sign after all. */
    DISCARD,
    /** Take a retiring key out of the key set. */
    UNPUBLISH,
    DISABLE,
    DESTROY
  }

  /** The key's id is 0 for {@link Action#CREATE}. */
  public record Step(Action action, long keyId) {}

  /** The steps are independent: one that fails holds up no other. */
  public List<Step> due(Lineage lineage, Instant now) {
    List<Step> steps = new ArrayList<>();
    SigningKey next = lineage.next().orElse(null);
    if (next == null) {
      if (!now.isBefore(pauseAfterFailures(lineage))) {
        steps.add(new Step(Action.CREATE, 0));
      }
    } else if (!next.vault().equals(lineage.vault())) {
      steps.add(new Step(Action.DISCARD, next.id()));
    } else if (next.state() == State.CREATING) {
      steps.add(new Step(Action.PUBLISH, next.id()));
    } else if (!nextRotation(lineage, now).isAfter(now)) {
      steps.add(new Step(Action.PROMOTE, next.id()));
    }
    for (SigningKey key : lineage.keys()) {
      tidying(key, now).ifPresent(action -> steps.add(new Step(action, key.id())));
    }
    return steps;
  }

  /** When the next key takes over; never before every verifier's cache can have it. */
  public Instant nextRotation(Lineage lineage, Instant now) {
    SigningKey signing = lineage.signing().orElse(null);
    if (signing == null) {
      return now;
    }
    Instant published =
        lineage
            .next()
            .filter(next -> next.vault().equals(lineage.vault()))
            .map(SigningKey::publishedAt)
            .orElse(now);
    boolean early = signing.rotationRequested() || !signing.vault().equals(lineage.vault());
    Instant wanted = early ? now : requireNonNull(signing.signingSince()).plus(interval);
    return Collections.max(List.of(wanted, published.plus(cacheTime.multipliedBy(2)), now));
  }

  /** Until when a key that is replaced now stays published. */
  public Instant publishedUntil(Duration longestToken, Instant now) {
    // Other nodes sign with it for a moment longer, and verifiers allow for skewed clocks.
    Duration tokens = longestToken.plus(Duration.ofMinutes(1));
    return now.plus(Collections.max(List.of(overlap, tokens)));
  }

  /**
   * Each version in KMS costs money, so when new keys keep failing the pause doubles: up to hours,
   * or to minutes while no key signs. An emergency ends it.
   */
  private static Instant pauseAfterFailures(Lineage lineage) {
    List<SigningKey> failed =
        lineage.keys().stream()
            .takeWhile(
                key ->
                    key.signingSince() == null
                        && !key.withdrawn()
                        && key.vault().equals(lineage.vault()))
            .toList();
    if (failed.size() < 2) {
      return Instant.MIN;
    }
    Instant lastFailure = requireNonNull(failed.get(0).retiredAt());
    boolean emergencySince =
        lineage.keys().stream()
            .anyMatch(
                key -> key.withdrawn() && !requireNonNull(key.retiredAt()).isBefore(lastFailure));
    int doublings = Math.min(failed.size() - 2, lineage.signing().isPresent() ? 8 : 3);
    return emergencySince ? Instant.MIN : lastFailure.plus(Duration.ofMinutes(1L << doublings));
  }

  private Optional<Action> tidying(SigningKey key, Instant now) {
    if (key.state() == State.RETIRING && !now.isBefore(requireNonNull(key.publishedUntil()))) {
      return Optional.of(Action.UNPUBLISH);
    }
    if (key.state() != State.GONE || key.privatePart() == PrivatePart.DESTROYED) {
      return Optional.empty();
    }
    boolean worthKeeping = key.signingSince() != null && !key.withdrawn();
    if (!worthKeeping || !now.isBefore(requireNonNull(key.retiredAt()).plus(retention))) {
      return Optional.of(Action.DESTROY);
    }
    return key.privatePart() == PrivatePart.USABLE ? Optional.of(Action.DISABLE) : Optional.empty();
  }
}
