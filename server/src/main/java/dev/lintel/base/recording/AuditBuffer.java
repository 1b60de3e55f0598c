package dev.lintel.base.recording;

import dev.lintel.base.jobs.Job;
import dev.lintel.base.telemetry.Origin;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** Records {@code token.issued} a moment later and many at once. A crash loses what is waiting. */
@Service
public final class AuditBuffer implements AutoCloseable {
  private static final int MOST_WAITING = 20_000;
  private static final int BATCH = 500;

  /**
   * It becomes a record later, with many others, which takes less time than one in each request.
   */
  private record Waiting(Event event, Instant time, Origin origin) {}

  private final BlockingQueue<Waiting> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
  private final List<Waiting> batch = new ArrayList<>();
  private final Audit audit;
  private final Counter dropped;
  private final Clock clock;

  AuditBuffer(Audit audit, MeterRegistry metrics, Clock clock) {
    this.audit = audit;
    this.clock = clock;
    this.dropped =
        Counter.builder("lintel.audit.dropped")
            .description("Records of issued tokens that found the buffer full")
            .register(metrics);
  }

  /** Never waits: machine tokens are issued even while the database is away. */
  public void record(Event event) {
    if (!waiting.offer(new Waiting(event, clock.instant(), Origin.current()))) {
      dropped.increment();
    }
  }

  @Bean
  Job auditBufferJob() {
    return new Job("buffered records", Duration.ofMillis(500), this::flush);
  }

  @Override
  public void close() {
    flush();
  }

  /** A batch that the database did not take is tried again. */
  private synchronized void flush() {
    int size;
    do {
      waiting.drainTo(batch, BATCH - batch.size());
      size = batch.size();
      if (size > 0) {
        audit.write(
            batch.stream()
                .map(each -> Entry.of(each.event(), each.time(), each.origin()))
                .toList());
        batch.clear();
      }
    } while (size == BATCH);
  }
}
