package dev.lintel.federation.connections;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A provider's document in this node's memory. An outage is bridged for a while; a wrong answer is
 * not.
 */
public final class CachedDocument<T> {
  private static final Logger LOG = LoggerFactory.getLogger(CachedDocument.class);
  private static final Duration PAUSE = Duration.ofMinutes(1);

  /** It is fetched again from {@code refreshAt}, and never used from {@code discardAt}. */
  public record Copy<T>(T value, Instant refreshAt, Instant discardAt) {}

  private final Clock clock;
  private final Supplier<Copy<T>> fetcher;
  private volatile @Nullable Copy<T> copy;
  private Instant lastHurried = Instant.MIN;

  public CachedDocument(Clock clock, Supplier<Copy<T>> fetcher) {
    this.clock = clock;
    this.fetcher = fetcher;
  }

  public T get() {
    Copy<T> held = copy;
    Instant now = clock.instant();
    return held != null && now.isBefore(held.refreshAt()) && now.isBefore(held.discardAt())
        ? held.value()
        : fetch(held);
  }

  /** Fetches early if it will not do, as for an unknown key, but at most once a minute. */
  public T get(Predicate<T> willDo) {
    T value = get();
    return willDo.test(value) || !mayHurry() ? value : fetch(copy);
  }

  private synchronized boolean mayHurry() {
    boolean may = !clock.instant().minus(PAUSE).isBefore(lastHurried);
    lastHurried = may ? clock.instant() : lastHurried;
    return may;
  }

  private T fetch(@Nullable Copy<T> held) {
    try {
      Copy<T> fresh = fetcher.get();
      copy = fresh;
      return fresh.value();
    } catch (UpstreamFailure failure) {
      if (!failure.isOutage() || held == null || !clock.instant().isBefore(held.discardAt())) {
        copy = null;
        throw failure;
      }
      LOG.warn("Going on with an earlier copy: {}", failure.getMessage());
      copy = new Copy<>(held.value(), clock.instant().plus(PAUSE), held.discardAt());
      return held.value();
    }
  }
}
