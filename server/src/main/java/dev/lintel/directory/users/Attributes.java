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
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * The declared attributes, and people's values. Every value is sealed, so one can become sensitive
 * later.
 */
@Service
public final class Attributes {
  /**
   * The sealed values of the person in a row {@code u}, as keys and values between spaces, or null.
   */
  public static final String STORED_SQL =
      "(select string_agg(key || ' ' || encode(value, 'hex'), ' ') from user_attributes where user_id = u.id)";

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
            read(fields, attribute).ifPresent(value -> values.put(attribute.key(), value)));
    return values;
  }

  private static Optional<String> read(Fields fields, Attribute attribute) {
    if (!attribute.isList() || !fields.has(attribute.key())) {
      return fields.optional(attribute.key(), attribute::checked);
    }
    try {
      return Optional.of(
          attribute.checked(String.join("\n", fields.list(attribute.key(), attribute::checked))));
    } catch (IllegalArgumentException e) {
      fields.reject(attribute.key(), String.valueOf(e.getMessage()));
      return Optional.empty();
    }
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
    return values(userId, attribute -> true, true);
  }

  /** Unmasked: for claims under their scope, and the person's own export. */
  public Map<String, Object> released(UUID userId, Predicate<Attribute> which) {
    return values(userId, which, false);
  }

  /** Reads what {@link #STORED_SQL} gives. */
  public static Map<String, String> stored(@Nullable String column) {
    Map<String, String> values = new HashMap<>();
    String[] words = column == null ? new String[0] : column.split(" ");
    for (int i = 0; i < words.length; i += 2) {
      values.put(words[i], words[i + 1]);
    }
    return values;
  }

  /** The same for values that were read with {@link #STORED_SQL}. Masked, if they are for staff. */
  public Map<String, Object> released(
      UUID userId, Map<String, String> stored, Predicate<Attribute> which, boolean masked) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Attribute attribute : declared()) {
      Optional.ofNullable(stored.get(attribute.key()))
          .filter(hex -> which.test(attribute))
          .flatMap(hex -> sealer.open(HexFormat.of().parseHex(hex), userId + " " + attribute.key()))
          .map(bytes -> new String(bytes, UTF_8))
          .ifPresent(
              text ->
                  values.put(
                      attribute.key(), masked ? attribute.shown(text) : attribute.typed(text)));
    }
    return values;
  }

  private Map<String, Object> values(UUID userId, Predicate<Attribute> which, boolean masked) {
    return declared().stream().noneMatch(which)
        ? new LinkedHashMap<>()
        : released(
            userId,
            database
                .find(
                    "select " + STORED_SQL + " as stored from users u where id = ?",
                    row -> stored(row.optionalText("stored")),
                    userId)
                .orElse(Map.of()),
            which,
            masked);
  }
}
