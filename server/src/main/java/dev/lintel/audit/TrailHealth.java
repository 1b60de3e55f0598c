package dev.lintel.audit;

import dev.lintel.events.Catalogue;
import dev.lintel.events.Entry;
import dev.lintel.events.Recorded;
import dev.lintel.platform.Database;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Metrics of the trail. The gauges are the installation's, and so the same on every node. */
@Component
final class TrailHealth {
  private final MeterRegistry metrics;
  private final Database database;

  TrailHealth(MeterRegistry metrics, Database database, Clock clock) {
    this.metrics = metrics;
    this.database = database;
    // From zero, or the first of each would not show as an increase.
    Catalogue.names().forEach(action -> metrics.counter("lintel.events", "action", action));
    Gauge.builder(
            "lintel.audit.outbox", () -> database.measure("select count(*) from audit_outbox"))
        .description("Records that are not yet chained and handed on")
        .register(metrics);
    Gauge.builder(
            "lintel.audit.chain.length",
            () -> database.measure("select max(position) from audit_head"))
        .description("Links ever made; it must never fall")
        .register(metrics);
    Gauge.builder(
            "lintel.audit.oldest.age",
            () ->
                database.measure(
                    "select extract(epoch from ? - linked_at) from audit_links order by position limit 1",
                    clock.instant()))
        .description("For how long the oldest record has been kept")
        .baseUnit("seconds")
        .register(metrics);
  }

  @EventListener
  void on(Recorded recorded) {
    Map<String, Long> counts =
        recorded.entries().values().stream()
            .collect(Collectors.groupingBy(Entry::action, Collectors.counting()));
    database.afterCommit(
        () ->
            counts.forEach(
                (action, count) ->
                    metrics.counter("lintel.events", "action", action).increment((double) count)));
  }
}
