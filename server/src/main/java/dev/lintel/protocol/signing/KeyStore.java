package dev.lintel.protocol.signing;

import com.nimbusds.jose.jwk.JWK;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.Custody;
import dev.lintel.keys.Lineage;
import dev.lintel.keys.SigningKey;
import dev.lintel.keys.SigningKey.PrivatePart;
import dev.lintel.keys.SigningKey.State;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The rows of the signing keys. It changes one only when told to, and asks no vault. */
@Component
final class KeyStore {
  static final String TOPIC = "keys";

  private final Database database;
  private final Changes changes;
  private final Clock clock;

  KeyStore(Database database, Changes changes, Clock clock) {
    this.database = database;
    this.changes = changes;
    this.clock = clock;
  }

  /** Makes a change, one at a time across all nodes, and tells them of it. It must be brief. */
  void change(Runnable work) {
    database.inTransaction(
        () -> {
          database.lock(TOPIC);
          work.run();
          changes.announce(TOPIC);
        });
  }

  /** Newest key first. */
  Lineage lineage(Algorithm algorithm) {
    return new Lineage(
        algorithm,
        RootKeys.custody(database).map(custody -> custody.vault(algorithm)).orElse(Custody.LOCAL),
        database.list(
            "select * from signing_keys where algorithm = ? order by id desc",
            KeyStore::key,
            algorithm.name()));
  }

  List<Lineage> lineages() {
    return Stream.of(Algorithm.values()).map(this::lineage).toList();
  }

  Optional<String> wrappingVersion() {
    return database.find(
        "select wrapped_by from root_key where wrapped_by <> ?",
        row -> row.text("wrapped_by"),
        Custody.LOCAL);
  }

  /** Empty once a local key is destroyed. */
  Optional<String> handle(SigningKey key) {
    return database.find(
        "select handle from signing_keys where id = ? and handle is not null",
        row -> row.text("handle"),
        key.id());
  }

  Set<String> handles(String vault) {
    return Set.copyOf(
        database.list(
            "select handle from signing_keys where vault = ? and handle is not null",
            row -> row.text("handle"),
            vault));
  }

  void add(Lineage lineage, String handle) {
    database
        .insert("signing_keys")
        .set("algorithm", lineage.algorithm().name())
        .set("state", "creating")
        .set("vault", lineage.vault())
        .set("handle", handle)
        .set("private_part", "usable")
        .set("created_at", clock.instant())
        .run();
  }

  void publish(SigningKey key, JWK publicKey) {
    set(
        key,
        "state = 'published', public_jwk = ?, published_at = ?",
        publicKey.toJSONString(),
        clock.instant());
  }

  void promote(SigningKey key) {
    set(key, "state = 'signing', signing_since = ?", clock.instant());
  }

  void retire(SigningKey key, Instant publishedUntil) {
    set(
        key,
        "state = 'retiring', retired_at = ?, published_until = ?",
        clock.instant(),
        publishedUntil);
  }

  /** Takes the key out of the key set now, whatever its state. */
  void remove(SigningKey key, boolean withdrawn) {
    Instant now = clock.instant();
    set(
        key,
        """
        state = 'gone', withdrawn = ?, retired_at = coalesce(retired_at, ?),
          published_until = case when state = 'gone' then published_until when state <> 'creating' then ?::timestamptz end
        """,
        withdrawn,
        now,
        now);
  }

  void requestRotation(SigningKey key, Actor actor) {
    set(key, "rotation_requested_by = ?::jsonb", Json.write(actor));
  }

  Optional<Actor> requester(SigningKey key) {
    return database.find(
        "select rotation_requested_by from signing_keys where id = ? and rotation_requested_by is not null",
        row -> Json.MAPPER.readValue(row.text("rotation_requested_by"), Actor.class),
        key.id());
  }

  void noteTokenLifetime(SigningKey key, Duration lifetime) {
    set(key, "longest_token_seconds = greatest(longest_token_seconds, ?)", lifetime.toSeconds());
  }

  void disabled(SigningKey key) {
    set(key, "private_part = 'disabled'");
  }

  /** The name of a version in KMS stays, so that it is not taken for a new one. */
  void destroyed(SigningKey key) {
    set(
        key,
        "private_part = 'destroyed', handle = case when vault <> ? then handle end",
        Custody.LOCAL);
  }

  private void set(SigningKey key, String assignments, Object... values) {
    database.requireTransaction();
    database.update(
        "update signing_keys set " + assignments + " where id = ?",
        Stream.concat(Stream.of(values), Stream.of(key.id())).toArray());
  }

  private static SigningKey key(Row row) {
    return new SigningKey(
        Long.parseLong(row.text("id")),
        Algorithm.valueOf(row.text("algorithm")),
        State.valueOf(row.text("state").toUpperCase(Locale.ROOT)),
        row.text("vault"),
        PrivatePart.valueOf(row.text("private_part").toUpperCase(Locale.ROOT)),
        publicKey(row.optionalText("public_jwk")),
        row.time("created_at"),
        row.optionalTime("published_at"),
        row.optionalTime("signing_since"),
        row.optionalTime("retired_at"),
        row.optionalTime("published_until"),
        Duration.ofSeconds(row.number("longest_token_seconds")),
        row.optionalText("rotation_requested_by") != null,
        row.flag("withdrawn"));
  }

  private static @Nullable JWK publicKey(@Nullable String json) {
    try {
      return json == null ? null : JWK.parse(json);
    } catch (ParseException e) {
      throw new IllegalStateException("A stored public key is damaged", e);
    }
  }
}
