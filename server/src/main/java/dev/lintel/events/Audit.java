package dev.lintel.events;

import dev.lintel.platform.Database;
import dev.lintel.platform.Json;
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
    Origin origin = Origin.current();
    database.update(
        """
        insert into audit_events (occurred_at, action, outcome, actor_type, actor_id, tenant_id,
          resource_type, resource_id, details, ip_address, user_agent, trace_id)
        values (?, ?, ?, ?, ?, ?, ?, ?, ?::jsonb, ?, ?, ?)
        """,
        clock.instant(),
        event.action(),
        event.succeeded() ? "success" : "failure",
        event.actor().type(),
        event.actor().id(),
        event.tenantId(),
        event.resourceType(),
        event.resourceId(),
        Json.write(event.details()),
        origin.address(),
        origin.userAgent(),
        origin.traceId());
  }
}
