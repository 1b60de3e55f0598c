package dev.lintel.trail.audit;

import dev.lintel.base.api.Concern;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.RoleRights;
import dev.lintel.base.recording.Catalogue;
import dev.lintel.base.recording.Entry;
import dev.lintel.base.recording.Recorded;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** The trail's metrics and concerns. Its gauges are the same on every node. */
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

  @Bean
  Concern.Watch databaseRoleWatch() {
    return tenantId ->
        tenantId != null
            ? List.of()
            : RoleRights.warning(database).stream()
                .map(warning -> new Concern("database_role", warning, null))
                .toList();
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
