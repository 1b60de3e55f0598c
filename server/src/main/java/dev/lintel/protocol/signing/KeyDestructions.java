package dev.lintel.protocol.signing;

import static java.util.stream.Collectors.toMap;

import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.keys.Custody;
import dev.lintel.keys.KeyUnavailableException;
import dev.lintel.keys.SigningKey;
import dev.lintel.keys.Vaults;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Records the end of a private key. Cloud KMS only schedules it, so that is followed up. */
@Component
final class KeyDestructions {
  private static final Logger LOG = LoggerFactory.getLogger(KeyDestructions.class);

  /** A destruction that is not known to have happened. Release 1 did not keep its time. */
  record Pending(@Nullable Instant dueAt) {}

  private final Database database;
  private final KeyStore store;
  private final Vaults vaults;
  private final Audit audit;

  KeyDestructions(Database database, KeyStore store, Vaults vaults, Audit audit) {
    this.database = database;
    this.store = store;
    this.vaults = vaults;
    this.audit = audit;
  }

  @Bean
  Job keyDestructionJob() {
    return new Job("key destruction", Duration.ofHours(1), this::follow);
  }

  /** By the key's id. */
  Map<Long, Pending> pending() {
    return database
        .list(
            """
            select id, due_at from signing_keys left join key_destructions on key_id = id
            where private_part = 'destroyed' and vault <> ? and (key_id is null or due_at is not null)
            """,
            row -> Map.entry(row.bigNumber("id"), new Pending(row.optionalTime("due_at"))),
            Custody.LOCAL)
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** The vault's answer: a time, or null if the key is gone. Within {@link KeyStore#change}. */
  void record(SigningKey key, @Nullable Instant dueAt, Actor actor) {
    note(key, dueAt);
    audit.record(
        dueAt == null
            ? KeySteps.event("key.destroyed", actor, key)
            : KeySteps.event("key.destruction_scheduled", actor, key).with("destroy_at", dueAt));
  }

  /** Asking for the destruction again also undoes a restore in Cloud KMS. */
  void follow() {
    Map<Long, Pending> pending = pending();
    store.lineages().stream()
        .flatMap(lineage -> lineage.keys().stream())
        .filter(key -> pending.containsKey(key.id()))
        .forEach(this::follow);
  }

  private void follow(SigningKey key) {
    try {
      Optional<Instant> dueAt =
          vaults.named(key.vault(), key.algorithm()).destroy(store.handle(key).orElseThrow());
      database.inTransaction(
          () -> {
            database.lock(KeyStore.TOPIC);
            update(key, dueAt.orElse(null));
          });
    } catch (KeyUnavailableException e) {
      // No warning: after a move away from Cloud KMS, the access may be gone for good.
      LOG.info("Cannot tell yet whether key {} is destroyed: {}", key.kid(), e.getMessage());
    }
  }

  private void update(SigningKey key, @Nullable Instant dueAt) {
    Pending known = pending().get(key.id());
    if (known == null) {
      return;
    }
    if (!Objects.equals(known.dueAt(), dueAt)) {
      record(key, dueAt, Actor.SYSTEM);
    } else if (dueAt == null) {
      // Release 1 has recorded key.destroyed already, and by now that is true.
      note(key, null);
    }
  }

  private void note(SigningKey key, @Nullable Instant dueAt) {
    database.update(
        "insert into key_destructions values (?, ?::timestamptz) on conflict (key_id) do update set due_at = excluded.due_at",
        key.id(),
        dueAt);
  }
}
