package dev.lintel.directory.roles;

import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Changes roles and the catalogue, so that they stay consistent. A null tenant stands for the
 * installation.
 */
@Service
public final class Definitions {
  private static final int MAX_OF_A_KIND = 500;

  private final AccessModels store;
  private final Database database;
  private final Audit audit;
  private final List<RoleHolders> holders;

  Definitions(AccessModels store, Database database, Audit audit, List<RoleHolders> holders) {
    this.store = store;
    this.database = database;
    this.audit = audit;
    this.holders = holders;
  }

  /** Creates or replaces. */
  public <T extends Definition> T save(@Nullable UUID tenantId, T definition, Actor actor) {
    return store.change(
        tenantId,
        () -> {
          Map<String, ? extends Definition> siblings = layer(tenantId).all(definition.kind());
          Definition before = siblings.get(definition.id());
          if (before == null) {
            requireFreeKey(tenantId, definition);
            if (siblings.size() >= MAX_OF_A_KIND) {
              throw Problem.conflict(
                  "too_many", "There can be at most " + MAX_OF_A_KIND + " of these.");
            }
          }
          store.write(tenantId, definition);
          Consistency.check(definition, store.load(tenantId));
          if (definition instanceof Role role) {
            store.requireRoles(tenantId, role.includes());
          }
          audit.record(
              Event.saved(actor, definition.kind(), definition.id(), before, definition)
                  .in(tenantId));
          return definition;
        });
  }

  <T extends Definition> T create(@Nullable UUID tenantId, T definition, Actor actor) {
    return store.change(
        tenantId,
        () -> {
          if (layer(tenantId).all(definition.kind()).containsKey(definition.id())) {
            throw Problem.conflict(
                "already_exists", "The key \"" + definition.id() + "\" is taken.");
          }
          return save(tenantId, definition, actor);
        });
  }

  <T extends Definition> T change(
      @Nullable UUID tenantId, String kind, String id, Function<Definition, T> edit, Actor actor) {
    return store.change(
        tenantId,
        () -> {
          T after = edit.apply(editable(tenantId, kind, id));
          if (!after.id().equals(id)) {
            throw Problem.invalid("The key cannot be changed.");
          }
          return save(tenantId, after, actor);
        });
  }

  void delete(@Nullable UUID tenantId, String kind, String id, Actor actor) {
    store.change(
        tenantId,
        () -> {
          Definition before = editable(tenantId, kind, id);
          // Delete before checking for uses, so that this waits for a transaction that is
          // assigning the role.
          store.erase(tenantId, before);
          Optional<String> usedBy =
              tenantId == null
                  ? database.acrossTenants(() -> usedBy(null, before))
                  : usedBy(tenantId, before);
          if (usedBy.isPresent()) {
            throw Problem.conflict(
                "in_use", "\"" + id + "\" is still used by " + usedBy.get() + ".");
          }
          audit.record(Event.deleted(actor, kind, id, before).in(tenantId));
          return before;
        });
  }

  private Definition editable(@Nullable UUID tenantId, String kind, String id) {
    Definition found = layer(tenantId).all(kind).get(id);
    if (found == null
        && tenantId != null
        && (layer(null).all(kind).containsKey(id)
            || (kind.equals(Role.KIND) && Rank.ROLES.contains(id)))) {
      throw Problem.forbidden("\"" + id + "\" is the installation's, and no tenant can change it.");
    } else if (found == null) {
      throw Problem.notFound(kind.replace('_', ' '));
    }
    return found;
  }

  /**
   * Only tenants are refused a taken key. If the operator were too, one tenant could block a
   * deployment.
   */
  private void requireFreeKey(@Nullable UUID tenantId, Definition definition) {
    if (tenantId != null && layer(null).all(definition.kind()).containsKey(definition.id())) {
      throw Problem.conflict(
          "already_exists", "The key \"" + definition.id() + "\" is the installation's.");
    }
  }

  private Optional<String> usedBy(@Nullable UUID tenantId, Definition definition) {
    String all =
        "(select null::uuid as tenant_id, * from definitions union all select * from tenant_definitions)";
    if (definition instanceof Role) {
      RoleHolders including =
          new RoleHolders(
              "another role",
              "select tenant_id, array(select jsonb_array_elements_text(definition -> 'includes')) as roles from "
                  + all
                  + " d");
      return Stream.concat(Stream.of(including), holders.stream())
          .filter(
              each -> exists("(" + each.sql() + ")", "? = any(roles)", definition.id(), tenantId))
          .map(RoleHolders::who)
          .findFirst();
    }
    String namesEntity =
        """
        exists (select from jsonb_path_query(definition, 'strict $.**.permissions[*]') permission
          where split_part(permission #>> '{}', '.', 1) = ?)
        """;
    if (definition instanceof Entity && exists(all, namesEntity, definition.id(), tenantId)) {
      return Optional.of("a role");
    }
    return definition instanceof Entity
            && exists(all, "definition ->> 'entity' = ?", definition.id(), tenantId)
        ? Optional.of("a custom field")
        : Optional.empty();
  }

  private boolean exists(String source, String condition, String key, @Nullable UUID tenantId) {
    return database.exists(
        "select from "
            + source
            + " found where "
            + condition
            + " and (?::uuid is null or tenant_id = ?) limit 1",
        key,
        tenantId,
        tenantId);
  }

  private Layer layer(@Nullable UUID tenantId) {
    AccessModel rules = store.load(tenantId);
    return tenantId == null ? rules.installation() : rules.tenant();
  }
}
