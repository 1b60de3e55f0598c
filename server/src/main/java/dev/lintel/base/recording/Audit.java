package dev.lintel.base.recording;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.telemetry.Origin;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Writes the audit trail. The database puts each record into the outbox as well. */
@Service
public final class Audit {
  private static final String INSERT =
      """
      insert into audit_events (%1$s)
      select %1$s from json_populate_recordset(null::audit_events, ?::json)
      """
          .formatted(
              "source, event_id, occurred_at, action, outcome, actor_type, actor_id, impersonator, tenant_id, user_id, resource_type, resource_id, details, trace_id, origin_of, ip_address, user_agent, personal");

  private final Database database;
  private final Clock clock;

  Audit(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /** Must run in the transaction of the change, so that both commit or neither does. */
  public void record(Event event) {
    recordAll(List.of(event));
  }

  /** Like {@link #record}, in one statement for all of them. */
  public void recordAll(List<Event> events) {
    database.requireTransaction();
    write(events.stream().map(this::entry).toList());
  }

  /** Like {@link #record}, for an event that is needed again as it was written. */
  public Entry recordAndReturn(Event event) {
    database.requireTransaction();
    Entry entry = entry(event);
    write(List.of(entry));
    return entry;
  }

  /** For an act that changes nothing else, such as a reading. */
  public void recordAlone(Event event) {
    write(List.of(entry(event)));
  }

  /** Other services' records. Returns the ids of those that their source had not used yet. */
  public List<String> recordForeign(List<Entry> entries) {
    return database.acrossTenants(
        () ->
            database.list(
                INSERT + "on conflict do nothing returning event_id",
                row -> row.text("event_id"),
                Json.write(entries)));
  }

  /**
   * Records that a person was anonymised, upon which the database erases their personal data from
   * the trail. Until they accepted an invitation, a tenant knew them by other ids; one that is an
   * account's is not theirs.
   */
  public void recordAnonymised(UUID userId) {
    database.waitPatiently();
    record(Event.of("user.anonymised", Actor.SYSTEM, "user", userId));
    recordAll(
        database.acrossTenants(
            () ->
                database.list(
                    """
                    with recursive known (tenant_id, id) as (
                      select tenant_id, user_id from audit_events
                      where user_id = ? and resource_type = 'membership' and source = 'lintel'
                      union
                      select known.tenant_id, former::uuid
                      from known join audit_events e on e.user_id = known.id and e.tenant_id = known.tenant_id,
                        coalesce(e.details ->> 'former_id', e.details #>> '{before,user_id}') former
                      where e.resource_type = 'membership' and e.source = 'lintel' and former is not null
                        and not exists (select from users where id = case when e.source = 'lintel' then former::uuid end))
                    select * from known
                    """,
                    row ->
                        Event.of(
                                "membership.anonymised", Actor.SYSTEM, "membership", row.text("id"))
                            .in(row.id("tenant_id")),
                    userId)));
  }

  private Entry entry(Event event) {
    return Entry.of(event, clock.instant(), Origin.current());
  }

  void write(List<Entry> entries) {
    database.update(INSERT, Json.write(entries));
  }
}
