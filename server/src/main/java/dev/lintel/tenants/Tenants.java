package dev.lintel.tenants;

import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Changes;
import dev.lintel.platform.Database;
import dev.lintel.platform.Json;
import dev.lintel.platform.Policy;
import dev.lintel.platform.Row;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored tenants. */
@Service
public final class Tenants {
  private static final String TOPIC = "tenants";

  private final Database database;
  private final Changes changes;
  private final Audit audit;
  private final Clock clock;
  private final Function<String, Optional<Tenant>> bySlug;

  Tenants(Database database, Changes changes, Audit audit, Clock clock) {
    this.database = database;
    this.changes = changes;
    this.audit = audit;
    this.clock = clock;
    this.bySlug = changes.cachedByKey(TOPIC, this::load);
  }

  /** From this node's cache. */
  public Optional<Tenant> findActive(String slug) {
    return bySlug.apply(slug).filter(Tenant::isActive);
  }

  /** From the database, as the current transaction sees it. */
  public Optional<Tenant> load(String slug) {
    return database.find("select * from tenants where slug = ?", Tenants::tenant, slug);
  }

  public List<String> slugs() {
    return database.list("select slug from tenants", row -> row.text("slug"));
  }

  /** Creates or changes a tenant. A null status leaves the status as it is. */
  public void save(String slug, String name, Policy policy, @Nullable String status, Actor actor) {
    database.inTransaction(
        () -> {
          Tenant before = load(slug).orElse(null);
          Tenant after =
              database
                  .find(
                      """
                      insert into tenants values (?, ?, ?, coalesce(?, 'active'), ?, ?::jsonb)
                      on conflict (slug) do update
                        set name = excluded.name, policy = excluded.policy,
                          status = coalesce(?, tenants.status)
                      returning *
                      """,
                      Tenants::tenant,
                      UUID.randomUUID(),
                      slug,
                      name,
                      status,
                      clock.instant(),
                      Json.write(policy),
                      status)
                  .orElseThrow();
          audit.record(Event.saved(actor, "tenant", after.id(), before, after).in(after.id()));
          changes.announce(TOPIC);
        });
  }

  static Tenant tenant(Row row) {
    return new Tenant(
        row.id("id"),
        row.text("slug"),
        row.text("name"),
        row.text("status"),
        Json.MAPPER.readValue(row.text("policy"), Policy.class));
  }
}
