package dev.lintel.authn.sessions;

import dev.lintel.base.db.Database;
import dev.lintel.directory.apis.Apis;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Ends the grants that self-registered clients had for an API that is removed. */
@Component
final class ApiGrants {
  private final Database database;

  ApiGrants(Database database) {
    this.database = database;
  }

  @EventListener
  void end(Apis.Removed api) {
    database.update(
        """
        delete from grants g using clients c
        where ? = any(g.resources) and c.client_id = g.client_id and c.metadata @> '{"self_registered": true}'
        """,
        api.audience());
  }
}
