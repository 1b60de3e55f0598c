package dev.lintel.authn.sessions;

import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.tenants.TenantContext;
import java.time.Clock;
import java.util.Collection;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** The scopes that each person has allowed each client, in one tenant and profile. */
@Service
public final class Consents {
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Consents(Database database, Audit audit, Clock clock) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  public boolean covers(
      UUID userId, String clientId, TenantContext tenantContext, Collection<String> scopes) {
    return database.exists(
        """
        select from consents where user_id = ? and client_id = ? and scopes @> ?::text[]
          and tenant_id is not distinct from ? and profile_key is not distinct from ?
        """,
        userId,
        clientId,
        scopes,
        tenantContext.tenantId(),
        tenantContext.profile());
  }

  /** Adds to what was allowed before. */
  public void give(
      UUID userId, String clientId, TenantContext tenantContext, Collection<String> scopes) {
    database.inTransaction(
        () -> {
          database.update(
              """
              insert into consents values (?, ?, ?, ?, ?, ?)
              on conflict (user_id, client_id, tenant_id, profile_key) do update
                set granted_at = excluded.granted_at,
                  scopes = array(select distinct unnest(consents.scopes || excluded.scopes))
              """,
              userId,
              clientId,
              tenantContext.tenantId(),
              tenantContext.profile(),
              scopes,
              clock.instant());
          audit.record(
              Event.of("consent.granted", Actor.user(userId), "client", clientId)
                  .in(tenantContext.tenantId())
                  .with("user_id", userId)
                  .with("profile", tenantContext.profile())
                  .with("scopes", scopes));
        });
  }
}
