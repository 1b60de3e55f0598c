package dev.lintel.directory.roles;

import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Insert;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Spelling;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored definitions. A null tenant stands for the installation. */
@Service
public final class AccessModels {
  private static final String TOPIC = "definitions";
  private static final String TENANTS_TOPIC = "tenant definitions";

  private final Database database;
  private final Changes changes;
  private final Supplier<Layer> installation;
  private final Function<UUID, Layer> byTenant;

  AccessModels(Database database, Changes changes) {
    this.database = database;
    this.changes = changes;
    this.installation = changes.cached(TOPIC, this::loadInstallation);
    this.byTenant = changes.cachedByKey(TENANTS_TOPIC, this::loadTenant);
  }

  /** From this node's cache. */
  public AccessModel of(@Nullable UUID tenantId) {
    return new AccessModel(
        installation.get(), tenantId == null ? Layer.EMPTY : byTenant.apply(tenantId));
  }

  /** From the database, as the current transaction sees it. */
  public AccessModel load(@Nullable UUID tenantId) {
    return new AccessModel(
        loadInstallation(), tenantId == null ? Layer.EMPTY : loadTenant(tenantId));
  }

  /**
   * Refuses unless each is a preset or, in a tenant, a rank or one of its own; and keeps them from
   * being deleted until the transaction ends.
   */
  public void requireRoles(@Nullable UUID tenantId, Collection<String> roles) {
    Set<String> missing = new TreeSet<>(roles);
    if (tenantId != null) {
      missing.removeAll(Rank.ROLES);
      if (!missing.isEmpty()) {
        missing.removeAll(
            database.inTenant(tenantId, () -> lockRoles("tenant_definitions", missing)));
      }
    }
    if (!missing.isEmpty()) {
      missing.removeAll(lockRoles("definitions", missing));
    }
    missing.stream()
        .findFirst()
        .ifPresent(
            key -> {
              throw new Problem(
                  400,
                  "unknown_role",
                  Rank.ROLES.contains(key)
                      ? "\"" + key + "\" is a rank, which exists only in a tenant."
                      : "There is no role \""
                          + key
                          + "\"."
                          + Spelling.suggestion(key, roleKeys(tenantId)));
            });
  }

  /** All that can be held there. */
  public List<String> roleKeys(@Nullable UUID tenantId) {
    AccessModel rules = load(tenantId);
    return Stream.of(
            tenantId == null ? List.<String>of() : Rank.ROLES,
            rules.installation().roles().keySet(),
            rules.tenant().roles().keySet())
        .flatMap(Collection::stream)
        .toList();
  }

  /** Runs a change of definitions, one at a time. */
  <T> T change(@Nullable UUID tenantId, Supplier<T> work) {
    if (tenantId != null) {
      return database.changeTenant(tenantId, work);
    }
    return database.transaction(
        () -> {
          database.lock(TOPIC);
          return work.get();
        });
  }

  void write(@Nullable UUID tenantId, Definition definition) {
    Insert row =
        tenantId == null
            ? database.insert("definitions")
            : database.insert("tenant_definitions").set("tenant_id", tenantId);
    row.set("kind", definition.kind())
        .set("key", definition.id())
        .json("definition", definition)
        .orUpdate(tenantId == null ? "kind, key" : "tenant_id, kind, key")
        .run();
    changes.announce(tenantId == null ? TOPIC : TENANTS_TOPIC);
  }

  void erase(@Nullable UUID tenantId, Definition definition) {
    if (tenantId == null) {
      database.update(
          "delete from definitions where kind = ? and key = ?", definition.kind(), definition.id());
    } else {
      database.update(
          "delete from tenant_definitions where tenant_id = ? and kind = ? and key = ?",
          tenantId,
          definition.kind(),
          definition.id());
    }
    changes.announce(tenantId == null ? TOPIC : TENANTS_TOPIC);
  }

  private List<String> lockRoles(String table, Set<String> keys) {
    String ofTenant = table.equals("definitions") ? "" : " and tenant_id = scoped_tenant()";
    return database.list(
        "select key from "
            + table
            + " where kind = 'role' and key = any(?)"
            + ofTenant
            + " for key share",
        row -> row.text("key"),
        keys);
  }

  private Layer loadInstallation() {
    return Layer.of(database.list("select * from definitions", AccessModels::definition));
  }

  private Layer loadTenant(UUID tenantId) {
    List<Definition> own =
        database.inTenant(
            tenantId,
            () ->
                database.list(
                    "select * from tenant_definitions where tenant_id = ?",
                    AccessModels::definition,
                    tenantId));
    return own.isEmpty() ? Layer.EMPTY : Layer.of(own);
  }

  private static Definition definition(Row row) {
    return switch (row.text("kind")) {
      case Role.KIND -> row.json("definition", Role.class);
      case Entity.KIND -> row.json("definition", Entity.class);
      default -> row.json("definition", CustomField.class);
    };
  }
}
