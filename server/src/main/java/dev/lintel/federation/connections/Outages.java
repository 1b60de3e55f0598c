package dev.lintel.federation.connections;

import dev.lintel.base.api.Concern;
import dev.lintel.base.db.Database;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Tells from the trail which providers people could not reach. Lintel does not call one just to
 * see.
 */
@Component
final class Outages implements Concern.Watch {
  private final Database database;
  private final Clock clock;

  Outages(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  @Override
  public List<Concern> look(@Nullable UUID tenantId) {
    return tenantId != null
        ? List.of()
        : database.acrossTenants(
            () ->
                database.list(
                    """
                    with failed as (
                      select details ->> 'login_method' as key, max(occurred_at) as last from (
                        select * from audit_events where action = 'signin.failed' and source = 'lintel' and occurred_at > ?
                        order by occurred_at desc limit 5000) recent
                      where details ->> 'reason' = 'provider_down' group by 1)
                    select key from failed join providers using (key) where not exists (
                      select from audit_events where action = 'signin.succeeded' and source = 'lintel'
                        and occurred_at > last and details ->> 'login_method' = failed.key)
                    """,
                    row ->
                        new Concern(
                            "provider_unreachable",
                            "The provider "
                                + row.text("key")
                                + " could not be reached, and no one has signed in through it since.",
                            row.text("key")),
                    clock.instant().minus(Duration.ofHours(6))));
  }
}
