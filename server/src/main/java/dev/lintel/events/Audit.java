package dev.lintel.events;

import dev.lintel.platform.Database;
import dev.lintel.platform.Origin;
import java.time.Clock;
import org.springframework.stereotype.Service;

/** Writes the audit trail. */
@Service
public final class Audit {
  private final Database database;
  private final Clock clock;

  Audit(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /** Must run in the transaction of the change, so that both commit or neither does. */
  public void record(Event event) {
    database.requireTransaction();
    database
        .insert("audit_events")
        .set("occurred_at", clock.instant())
        .set("action", event.action())
        .set("outcome", event.succeeded() ? "success" : "failure")
        .set("actor_type", event.actor().type())
        .set("actor_id", event.actor().id())
        .set("tenant_id", event.tenantId())
        .set("resource_type", event.resourceType())
        .set("resource_id", event.resourceId())
        .json("details", event.details())
        .from(Origin.current())
        .set("trace_id", Origin.current().traceId())
        .run();
  }
}
