package dev.lintel.base.recording;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Service;

/**
 * Records requests that were turned down. Anyone can cause these, so each node records only so many
 * of one kind a minute; the metric counts all.
 */
@Service
public final class Refusals {
  private static final int PER_MINUTE = 60;

  private record Kind(String action, Actor actor, @Nullable String resource, long minute) {}

  private final LoadingCache<Kind, AtomicInteger> counts =
      Caffeine.newBuilder().maximumSize(10_000).build(kind -> new AtomicInteger());
  private final Audit audit;
  private final Clock clock;
  private final MeterRegistry metrics;

  Refusals(Audit audit, Clock clock, MeterRegistry metrics) {
    this.audit = audit;
    this.clock = clock;
    this.metrics = metrics;
  }

  /** Outside any transaction. The caller is refused for the real reason even if this fails. */
  public void record(Event event) {
    metrics.counter("lintel.refusals", "action", event.action()).increment();
    Kind kind =
        new Kind(event.action(), event.actor(), event.resourceId(), clock.millis() / 60_000);
    if (counts.get(kind).incrementAndGet() <= PER_MINUTE) {
      try {
        audit.recordAlone(event.failed());
      } catch (DataAccessException e) {
        LoggerFactory.getLogger(Refusals.class)
            .warn("Could not record {}: {}", event.action(), e.getMessage());
      }
    }
  }
}
