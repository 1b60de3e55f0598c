package dev.lintel.tenants;

import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Database;
import dev.lintel.platform.Json;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** The stored memberships and profiles. Both tables are under row-level security. */
@Service
public final class Memberships {
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Memberships(Database database, Audit audit, Clock clock) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  /** Everywhere that the person may act now, by name. */
  public List<Membership> activeFor(UUID userId) {
    return database.transaction(
        () -> {
          database.scopeToPerson(userId);
          return database.list(
              """
              select t.*, m.roles, (
                select coalesce(json_agg(p order by lower(p.name), p.key), '[]') from profiles p
                where p.tenant_id = m.tenant_id and p.user_id = m.user_id and p.status = 'active'
              ) as profiles
              from memberships m join tenants t on t.id = m.tenant_id
              where m.user_id = ? and m.status = 'active' and t.status = 'active'
              order by lower(t.name), t.slug
              """,
              row ->
                  new Membership(
                      Tenants.tenant(row),
                      row.texts("roles"),
                      List.of(Json.MAPPER.readValue(row.text("profiles"), Profile[].class))),
              userId);
        });
  }

  /** Creates or changes a membership. A null status leaves the status as it is. */
  public void save(
      UUID tenantId, UUID userId, List<String> roles, @Nullable String status, Actor actor) {
    Supplier<Optional<JsonNode>> state =
        () -> state("memberships where tenant_id = ? and user_id = ?", tenantId, userId);
    audited(
        "membership",
        tenantId,
        userId.toString(),
        actor,
        state,
        () ->
            database.update(
                """
                insert into memberships values (?, ?, ?, coalesce(?, 'active'), ?)
                on conflict (tenant_id, user_id) do update
                  set roles = excluded.roles, status = coalesce(?, memberships.status)
                """,
                tenantId,
                userId,
                roles,
                status,
                clock.instant(),
                status));
  }

  /** Creates or changes a member's profile. A null status leaves the status as it is. */
  public void saveProfile(
      UUID tenantId, UUID userId, Profile profile, @Nullable String status, Actor actor) {
    String key = profile.key();
    Supplier<Optional<JsonNode>> state =
        () ->
            state(
                "profiles where tenant_id = ? and user_id = ? and key = ?", tenantId, userId, key);
    audited(
        "profile",
        tenantId,
        userId + "/" + key,
        actor,
        state,
        () ->
            database.update(
                """
                insert into profiles values (?, ?, ?, ?, ?, coalesce(?, 'active'))
                on conflict (tenant_id, user_id, key) do update set name = excluded.name,
                  roles = excluded.roles, status = coalesce(?, profiles.status)
                """,
                tenantId,
                userId,
                key,
                profile.name(),
                profile.roles(),
                status,
                status));
  }

  private void audited(
      String type,
      UUID tenantId,
      String id,
      Actor actor,
      Supplier<Optional<JsonNode>> state,
      Runnable change) {
    database.inTransaction(
        () -> {
          database.scopeToTenant(tenantId);
          JsonNode before = state.get().orElse(null);
          change.run();
          audit.record(
              Event.saved(actor, type, id, before, state.get().orElseThrow()).in(tenantId));
        });
  }

  private Optional<JsonNode> state(String source, Object... parameters) {
    return database.find(
        "select to_json(found) as state from (select * from " + source + " for update) found",
        row -> Json.MAPPER.readTree(row.text("state")),
        parameters);
  }
}
