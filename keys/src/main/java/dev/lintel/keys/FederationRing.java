package dev.lintel.keys;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A relying party's keys, and what the time makes of them: each is used for a year, and published
 * before and after.
 */
public record FederationRing(List<FederationKey> keys, Instant now) {
  private static final Duration USE = Duration.ofDays(365);

  /** A statement that lists a key lives a day, and the key must outlast it (A_28209). */
  private static final Duration AFTERWARDS = Duration.ofDays(2);

  public boolean needsNew(FederationKey.Purpose purpose) {
    return living(purpose).stream()
        .allMatch(key -> !key.createdAt().plus(USE).minus(purpose.lead()).isAfter(now));
  }

  /** The newest that has been announced for long enough, or else the only one there is. */
  public FederationKey current(FederationKey.Purpose purpose) {
    List<FederationKey> living = living(purpose);
    return living.stream()
        .filter(key -> isAnnounced(key, now))
        .findFirst()
        .orElseGet(() -> living.get(living.size() - 1));
  }

  /**
   * The current one first, since an insurer may simply take the first. Any other key can be
   * destroyed.
   */
  public List<FederationKey> published(FederationKey.Purpose purpose) {
    List<FederationKey> living = living(purpose);
    Instant oldest =
        living.stream()
            .filter(key -> isAnnounced(key, now.minus(AFTERWARDS)))
            .findFirst()
            .map(FederationKey::createdAt)
            .orElse(Instant.MIN);
    return Stream.concat(
            Stream.of(current(purpose)),
            living.stream().filter(key -> !key.createdAt().isBefore(oldest)))
        .distinct()
        .toList();
  }

  /** The key that is published and waits for its turn. */
  public Optional<FederationKey> next(FederationKey.Purpose purpose) {
    return living(purpose).stream().findFirst().filter(key -> !key.equals(current(purpose)));
  }

  private static boolean isAnnounced(FederationKey key, Instant time) {
    return !key.readyAt().isAfter(time);
  }

  /** Newest first. */
  private List<FederationKey> living(FederationKey.Purpose purpose) {
    return keys.stream()
        .filter(
            key ->
                key.purpose() == purpose
                    && key.createdAt()
                        .plus(FederationKey.LONGEST_LIFE)
                        .minus(Duration.ofDays(1))
                        .isAfter(now))
        .sorted(Comparator.comparing(FederationKey::createdAt).reversed())
        .toList();
  }
}
