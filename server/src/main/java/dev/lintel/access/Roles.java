package dev.lintel.access;

import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Changes;
import dev.lintel.platform.Database;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.stereotype.Service;

/** The stored role presets. */
@Service
public final class Roles {
  private static final String TOPIC = "roles";

  private final Database database;
  private final Changes changes;
  private final Audit audit;
  private final Function<String, Optional<Role>> byKey;

  Roles(Database database, Changes changes, Audit audit) {
    this.database = database;
    this.changes = changes;
    this.audit = audit;
    this.byKey = changes.cachedByKey(TOPIC, this::load);
  }

  /** All that the roles grant together, sorted. */
  public List<String> permissionsOf(Collection<String> roleKeys) {
    return roleKeys.stream()
        .flatMap(key -> byKey.apply(key).stream())
        .flatMap(role -> role.permissions().stream())
        .distinct()
        .sorted()
        .toList();
  }

  public List<String> presetKeys() {
    return database.list("select key from roles", row -> row.text("key"));
  }

  public void save(Role role, Actor actor) {
    database.inTransaction(
        () -> {
          Role before = load(role.key()).orElse(null);
          database.update(
              """
              insert into roles values (?, ?, ?)
              on conflict (key) do update set name = excluded.name, permissions = excluded.permissions
              """,
              role.key(),
              role.name(),
              role.permissions());
          audit.record(Event.saved(actor, "role", role.key(), before, role));
          changes.announce(TOPIC);
        });
  }

  private Optional<Role> load(String key) {
    return database.find(
        "select * from roles where key = ?",
        row -> new Role(key, row.text("name"), row.texts("permissions")),
        key);
  }
}
