package dev.lintel.directory.members;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Pending memberships by their {@link Inviter}. */
@Service
public final class PendingMembers {
  private final MemberRows rows;
  private final Database database;
  private final ApplicationEventPublisher events;

  PendingMembers(MemberRows rows, Database database, ApplicationEventPublisher events) {
    this.rows = rows;
    this.database = database;
    this.events = events;
  }

  /** Makes the actor its inviter, though nothing else changes. Under the tenant's lock. */
  public void takeOver(Authority by, Member member) {
    events.publishEvent(new GivingRank(by, member.rank()));
    rows.writeInviter(by.tenantId(), List.of(member), by.actor());
  }

  public Optional<Inviter> inviterOf(UUID tenantId, UUID userId) {
    return database.inTenant(
        tenantId,
        () ->
            database.find(
                "select inviter from membership_inviters where tenant_id = ? and user_id = ?",
                row -> row.json("inviter", Inviter.class),
                tenantId,
                userId));
  }

  /**
   * The tenant's distinct inviters. The query skips through the index, since each may have imported
   * very many members.
   */
  public List<Inviter> inviters(UUID tenantId) {
    return database.inTenant(
        tenantId,
        () ->
            database.list(
                """
                with recursive found (inviter) as (
                  select '' collate "C"
                  union all
                  select (select min(m.inviter) from membership_inviters m where m.tenant_id = ? and m.inviter > found.inviter)
                  from found where inviter is not null)
                select inviter from found where inviter > ''
                """,
                row -> row.json("inviter", Inviter.class),
                tenantId));
  }

  public List<Member> invitedBy(UUID tenantId, List<Inviter> inviters, int limit) {
    return database.inTenant(
        tenantId,
        () ->
            database.list(
                MemberRows.SELECT
                    + "join membership_inviters using (tenant_id, user_id) where tenant_id = ? and inviter = any(?) and status = 'pending' limit ?",
                MemberRows::member,
                tenantId,
                inviters.stream().map(Json::write).toList(),
                limit));
  }

  /** The next tenants that have pending members, by id. */
  public List<UUID> tenantsAfter(UUID last, int limit) {
    return database.acrossTenants(
        () ->
            database.list(
                """
                select id from tenants t, lateral (select from membership_inviters where tenant_id = t.id limit 1) pending
                where id > ? order by id limit ?
                """,
                row -> row.id("id"),
                last,
                limit));
  }
}
