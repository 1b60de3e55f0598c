package dev.lintel.tenants;

import dev.lintel.events.Actor;
import dev.lintel.platform.Database;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Takes a person out of every tenant, unless that would leave one with members but no owner. */
@Service
public final class Departures {
  private final Database database;
  private final Memberships memberships;

  Departures(Database database, Memberships memberships) {
    this.database = database;
    this.memberships = memberships;
  }

  /**
   * Must run in a transaction. Changes nothing if it returns any tenant.
   *
   * @return the tenants that need another owner first
   */
  public List<Tenant> leaveAll(UUID userId, Actor actor) {
    database.scopeToPerson(userId);
    // In one order, and held to the end, so that two owners cannot both be the second to last.
    List<Tenant> tenants =
        database.list(
            "select t.* from tenants t join memberships m on m.tenant_id = t.id where m.user_id = ? order by t.id for no key update of t",
            Tenants::tenant,
            userId);
    List<Tenant> orphaned =
        tenants.stream().filter(tenant -> needsAsOwner(tenant, userId)).toList();
    if (orphaned.isEmpty()) {
      tenants.forEach(
          tenant -> memberships.save(tenant.id(), userId, List.of(), "suspended", actor));
    }
    return orphaned;
  }

  private boolean needsAsOwner(Tenant tenant, UUID userId) {
    database.scopeToTenant(tenant.id());
    return database.exists(
        """
        select from memberships where tenant_id = ? and status = 'active'
        having bool_or(user_id = ? and 'owner' = any(roles)) and bool_or(user_id <> ?)
          and not bool_or(user_id <> ? and 'owner' = any(roles))
        """,
        tenant.id(),
        userId,
        userId,
        userId);
  }
}
