package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.stereotype.Service;

/**
 * The declared attributes, and people's values. Every value is sealed, so one can become sensitive
 * later.
 */
@Service
public final class Attributes {
  private static final String TOPIC = "attributes";

  private final Database database;
  private final Changes changes;
  private final Audit audit;
  private final Sealer sealer;
  private final Supplier<List<Attribute>> cached;

  Attributes(Database database, Changes changes, Audit audit, RootKey root) {
    this.database = database;
    this.changes = changes;
    this.audit = audit;
    this.sealer = root.sealer("attributes");
    this.cached = changes.cached(TOPIC, this::load);
  }

  public List<Attribute> declared() {
    return cached.get();
  }

  /** From the database, as the current transaction sees it. */
  public List<Attribute> load() {
    return database.list(
        "select definition from attributes order by key",
        row -> Json.MAPPER.readValue(row.text("definition"), Attribute.class));
  }

  public void declare(Attribute attribute, Actor actor) {
    database.inTransaction(
        () -> {
          Attribute before =
              load().stream()
                  .filter(old -> old.key().equals(attribute.key()))
                  .findFirst()
                  .orElse(null);
          database
              .insert("attributes")
              .set("key", attribute.key())
              .json("definition", attribute)
              .orUpdate("key")
              .run();
          audit.record(Event.saved(actor, "attribute", attribute.key(), before, attribute));
          changes.announce(TOPIC);
        });
  }

  /** Reads values for the given attributes; any other key is a mistake. */
  public static Map<String, String> read(Fields fields, List<Attribute> allowed) {
    Map<String, String> values = new LinkedHashMap<>();
    allowed.forEach(
        attribute ->
            fields
                .optional(attribute.key(), attribute::checked)
                .ifPresent(value -> values.put(attribute.key(), value)));
    return values;
  }

  /** The values that remove all of these. */
  public static Map<String, String> removing(List<Attribute> attributes) {
    return attributes.stream().collect(Collectors.toMap(Attribute::key, attribute -> ""));
  }

  /** The audit trail records which keys changed, but never their values. */
  public void set(UUID userId, Map<String, String> values, Actor actor) {
    if (values.isEmpty()) {
      return;
    }
    database.inTransaction(
        () -> {
          values.forEach(
              (key, value) -> {
                if (value.isEmpty()) {
                  database.update(
                      "delete from user_attributes where user_id = ? and key = ?", userId, key);
                } else {
                  database
                      .insert("user_attributes")
                      .set("user_id", userId)
                      .set("key", key)
                      .set("value", sealer.seal(value.getBytes(UTF_8), userId + " " + key))
                      .orUpdate("user_id, key")
                      .run();
                }
              });
          audit.record(
              Event.of("user.updated", actor, "user", userId).with("attributes", values.keySet()));
        });
  }

  /** For pages and the API, with sensitive values masked. */
  public Map<String, Object> shown(UUID userId) {
    return values(userId, attribute -> true, Attribute::shown);
  }

  /** Unmasked: for claims under their scope, and the person's own export. */
  public Map<String, Object> released(UUID userId, Predicate<Attribute> which) {
    return values(userId, which, Attribute::typed);
  }

  private Map<String, Object> values(
      UUID userId, Predicate<Attribute> which, BiFunction<Attribute, String, Object> form) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Attribute attribute : declared().stream().filter(which).toList()) {
      database
          .find(
              "select value from user_attributes where user_id = ? and key = ?",
              row -> row.bytes("value"),
              userId,
              attribute.key())
          .flatMap(bytes -> sealer.open(bytes, userId + " " + attribute.key()))
          .ifPresent(
              value ->
                  values.put(attribute.key(), form.apply(attribute, new String(value, UTF_8))));
    }
    return values;
  }
}
