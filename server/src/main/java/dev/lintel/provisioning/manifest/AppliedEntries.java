package dev.lintel.provisioning.manifest;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.directory.users.Anonymised;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Person;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** What manifests have applied so far, and which accounts they created. */
@Component
final class AppliedEntries {
  /**
   * An entry as it was last applied, in keyed digests.
   *
   * @param fields null if the first release applied it
   */
  record Applied(String digest, @Nullable Map<String, String> fields) {}

  private final Database database;
  private final Digester digests;

  AppliedEntries(Database database, RootKey root) {
    this.database = database;
    this.digests = root.digester("manifest entries");
  }

  Optional<Applied> find(String kind, String key) {
    return database.find(
        """
        select digest, case when fields_of = digest then fields end as fields
        from manifest_entries left join manifest_fields using (kind, key) where kind = ? and key = ?
        """,
        row -> {
          String fields = row.optionalText("fields");
          return new Applied(row.text("digest"), fields == null ? null : Json.readTexts(fields));
        },
        kind,
        key);
  }

  boolean had(Applied entry, String content) {
    return digests.matches(content, entry.digest());
  }

  /**
   * Each digest covers its entry and field too, so that it does not reveal which values are equal.
   */
  Map<String, String> digests(String kind, String key, Map<String, String> fields) {
    Map<String, String> digested = new TreeMap<>();
    fields.forEach(
        (field, text) ->
            digested.put(field, digests.text(Json.write(List.of(kind, key, field, text)))));
    return digested;
  }

  void remember(String kind, String key, String content, Map<String, String> fieldDigests) {
    String digest = digests.text(content);
    database
        .insert("manifest_entries")
        .set("kind", kind)
        .set("key", key)
        .set("digest", digest)
        .orUpdate("kind, key")
        .run();
    database
        .insert("manifest_fields")
        .set("kind", kind)
        .set("key", key)
        .json("fields", fieldDigests)
        .set("fields_of", digest)
        .orUpdate("kind, key")
        .run();
  }

  /**
   * Forgets an anonymised account's digests, since someone with the root key could guess a short
   * value from them.
   */
  @EventListener
  void forget(Anonymised account) {
    database.update(
        "delete from manifest_fields where kind = 'user' and key = ?", account.userId().toString());
  }

  /** The accounts that a manifest created and last knew by one of these names. */
  List<UUID> accountsOf(Person person) {
    return person.signInNames().stream()
        .flatMap(name -> accountOf(name).stream())
        .distinct()
        .toList();
  }

  /** The name's own spelling comes first, since two accounts may have one address. */
  Optional<UUID> accountOf(String name) {
    return Names.spellings(name).stream()
        .flatMap(
            key ->
                database
                    .find(
                        "select user_id from manifest_accounts where name = ?",
                        row -> row.id("user_id"),
                        digests.text(key))
                    .stream())
        .findFirst();
  }

  List<UUID> accounts() {
    return database.list(
        "select distinct user_id from manifest_accounts", row -> row.id("user_id"));
  }

  void rememberAccount(UUID userId, Person person) {
    database.update("delete from manifest_accounts where user_id = ?", userId);
    database.update(
        "insert into manifest_accounts select unnest(?::text[]), ?", keys(person), userId);
  }

  private List<String> keys(Person person) {
    return person.signInNames().stream().map(Names::key).map(digests::text).toList();
  }
}
