package dev.lintel.directory.tenants;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.RoleHolders;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** The stored tenants. */
@Service
public final class Tenants {
  static final String TOPIC = "tenants";
  static final int MAX_DEPTH = 10;

  private final Database database;
  private final Changes changes;
  private final AccessModels accessModels;
  private final Audit audit;
  private final Clock clock;
  private final Function<String, Optional<Tenant>> cached;

  Tenants(Database database, Changes changes, AccessModels accessModels, Audit audit, Clock clock) {
    this.database = database;
    this.changes = changes;
    this.accessModels = accessModels;
    this.audit = audit;
    this.clock = clock;
    this.cached = changes.cachedByKey(TOPIC, this::load);
  }

  /** By slug or id, from this node's cache. */
  public Optional<Tenant> findActive(String name) {
    // Misses are cached too, so a stranger must not be able to make the keys large.
    return name.length() > 63 ? Optional.empty() : cached.apply(name).filter(Tenant::isActive);
  }

  /** By slug or id, from the database as the current transaction sees it. */
  public Optional<Tenant> load(String name) {
    return Formats.id(name)
        .map(id -> database.find("select * from tenants where id = ?", Tenants::tenant, id))
        .orElseGet(
            () -> database.find("select * from tenants where slug = ?", Tenants::tenant, name));
  }

  public Tenant get(UUID id) {
    return load(id.toString()).orElseThrow();
  }

  /** Parents before their children. */
  public List<Tenant> all() {
    return database.list(
        "select * from tenants order by cardinality(ancestors), slug", Tenants::tenant);
  }

  /** Creates or replaces a tenant. Whether the actor may is the caller's matter. */
  public Tenant save(TenantEntry entry, Actor actor) {
    return exclusively(
        () -> {
          Tenant before = load(entry.slug()).orElse(null);
          UUID id = before == null ? UUID.randomUUID() : before.id();
          String status =
              requireNonNullElse(entry.status(), before == null ? "active" : before.status());
          Tenant parent = entry.parent() == null ? null : parent(entry.parent(), id, status);
          List<UUID> ancestors =
              parent == null
                  ? List.of()
                  : Stream.concat(Stream.of(parent.id()), parent.ancestors().stream()).toList();
          accessModels.requireRoles(
              null,
              entry.details().inheritedRoles().stream()
                  .filter(role -> !Rank.ROLES.contains(role))
                  .toList());
          database
              .insert("tenants")
              .set("slug", entry.slug())
              .set("status", status)
              .set("parent", parent == null ? null : parent.slug())
              .ids("ancestors", ancestors)
              .set("inherited_roles", entry.details().inheritedRoles())
              .json("details", entry.details())
              .orUpdate("slug")
              .set("id", id)
              .set("created_at", clock.instant())
              .run();
          if (before == null || !before.ancestors().equals(ancestors)) {
            carryDescendants(id, ancestors);
          }
          boolean deleting =
              status.equals(Tenant.DELETED) && (before == null || !before.isDeleted());
          if (deleting
              && database.exists(
                  "select from tenants where ancestors @> array[?::uuid] and status <> 'deleted'",
                  id)) {
            throw Problem.conflict("has_children", "Move or delete the tenant's children first.");
          }
          Tenant after = get(id);
          audit.record(
              (deleting && before != null
                      ? Event.deleted(actor, "tenant", id, before).with("after", after)
                      : Event.saved(actor, "tenant", id, before, after))
                  .in(id));
          changes.announce(TOPIC);
          return after;
        });
  }

  /** Runs changes of tenants one at a time, so that two moves cannot make a cycle between them. */
  <T> T exclusively(Supplier<T> work) {
    return database.transaction(
        () -> {
          database.lock(TOPIC);
          return work.get();
        });
  }

  @Bean
  static RoleHolders inheritingTenants() {
    return new RoleHolders(
        "a tenant's inherited_roles",
        "select id as tenant_id, inherited_roles as roles from tenants");
  }

  private Tenant parent(String name, UUID child, String childStatus) {
    Tenant parent =
        load(name)
            .filter(found -> !found.isDeleted() || childStatus.equals(Tenant.DELETED))
            .orElseThrow(
                () ->
                    Problem.invalid("parent names \"" + name + "\", but there is no such tenant."));
    if (parent.isWithin(child)) {
      throw Problem.conflict("cycle", "A tenant cannot be under itself or one of its descendants.");
    }
    return parent;
  }

  private void carryDescendants(UUID id, List<UUID> ancestors) {
    List<Integer> depths =
        database.list(
            """
        update tenants set ancestors = ancestors[1:array_position(ancestors, ?)] || ?::uuid[]
        where ancestors @> array[?::uuid] returning cardinality(ancestors) as depth
        """,
            row -> row.number("depth"),
            id,
            ancestors,
            id);
    if (ancestors.size() > MAX_DEPTH || depths.stream().anyMatch(depth -> depth > MAX_DEPTH)) {
      throw Problem.conflict("too_deep", "A tenant can have at most " + MAX_DEPTH + " ancestors.");
    }
    database.update("delete from tenant_moves where moving_id = ?", id);
  }

  public static Tenant tenant(Row row) {
    return new Tenant(
        row.id("id"),
        row.text("slug"),
        row.text("status"),
        row.optionalText("parent"),
        row.ids("ancestors"),
        row.json("details", TenantDetails.class),
        row.optionalText("logo_digest"),
        row.time("created_at"));
  }
}
