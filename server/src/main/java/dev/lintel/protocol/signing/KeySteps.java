package dev.lintel.protocol.signing;

import static java.util.Objects.requireNonNullElseGet;

import com.nimbusds.jose.jwk.JWK;
import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.clients.Lifetimes;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.KeyVault;
import dev.lintel.keys.KeyVault.Condition;
import dev.lintel.keys.Lineage;
import dev.lintel.keys.RotationSchedule;
import dev.lintel.keys.RotationSchedule.Step;
import dev.lintel.keys.SigningKey;
import dev.lintel.keys.Vaults;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Takes one step of the schedule. The vault is asked first, outside the lock and in ways that can
 * be repeated; the row then changes only if the step is still due. So any node may try any step.
 */
@Component
final class KeySteps {
  private static final Logger LOG = LoggerFactory.getLogger(KeySteps.class);

  private final Database database;
  private final KeyStore store;
  private final KeyDestructions destructions;
  private final Vaults vaults;
  private final RotationSchedule schedule;
  private final Lifetimes lifetimes;
  private final Audit audit;
  private final Clock clock;

  KeySteps(
      Database database,
      KeyStore store,
      KeyDestructions destructions,
      Vaults vaults,
      RotationSchedule schedule,
      Lifetimes lifetimes,
      Audit audit,
      Clock clock) {
    this.database = database;
    this.store = store;
    this.destructions = destructions;
    this.vaults = vaults;
    this.schedule = schedule;
    this.lifetimes = lifetimes;
    this.audit = audit;
    this.clock = clock;
  }

  void take(Lineage lineage, Step step, Actor actor) {
    SigningKey key =
        lineage.keys().stream()
            .filter(found -> found.id() == step.keyId())
            .findFirst()
            .orElse(null);
    if (key == null) {
      create(lineage.algorithm(), step);
      return;
    }
    KeyVault vault = vaults.named(key.vault(), key.algorithm());
    String handle = store.handle(key).orElse(null);
    if (handle == null) {
      return;
    }
    Consumer<Consumer<Lineage>> commit = change -> ifStillDue(key.algorithm(), step, change);
    switch (step.action()) {
      case PUBLISH, PROMOTE -> {
        Condition condition = vault.condition(handle);
        if (condition == Condition.UNUSABLE) {
          discardUnusable(key);
        } else if (condition == Condition.READY) {
          JWK publicKey = requireNonNullElseGet(key.publicKey(), () -> vault.publicKey(handle));
          vaults.prove(vault, handle, publicKey);
          commit.accept(
              key.isInKeySet()
                  ? now -> promote(now, key, actor)
                  : now -> publish(key, publicKey, actor));
        }
      }
      case DISCARD, UNPUBLISH -> commit.accept(now -> store.remove(key, false));
      case DISABLE -> {
        vault.disable(handle);
        commit.accept(now -> store.disabled(key));
      }
      case DESTROY -> {
        Instant dueAt = vault.destroy(handle).orElse(null);
        commit.accept(
            now -> {
              store.destroyed(key);
              destructions.record(key, dueAt, actor);
            });
      }
      case CREATE -> throw new IllegalArgumentException("A key that exists is not created");
    }
  }

  /** Drops a next key that its vault can no longer use; the schedule then asks for another. */
  void discardUnusable(SigningKey next) {
    LOG.warn(
        "The next {} key in {} is unusable, and will be replaced", next.algorithm(), next.vault());
    store.change(
        () ->
            store
                .lineage(next.algorithm())
                .next()
                .filter(current -> current.id() == next.id())
                .ifPresent(current -> store.remove(current, false)));
  }

  /** Lets the next key sign. To be called within {@link KeyStore#change}. */
  void promote(Lineage lineage, SigningKey next, Actor actor) {
    SigningKey old = lineage.signing().orElse(null);
    if (old != null) {
      Duration longest = Collections.max(List.of(old.longestToken(), lifetimes.longestToken()));
      store.retire(old, schedule.publishedUntil(longest, clock.instant()));
    }
    store.promote(next);
    store.noteTokenLifetime(next, lifetimes.longestToken());
    // The very first key replaces none.
    lineage.keys().stream()
        .filter(key -> key.signingSince() != null)
        .findFirst()
        .ifPresent(
            previous ->
                audit.record(
                    event("key.rotated", cause(previous, actor), next)
                        .with("previous_kid", previous.kid())
                        .with("reason", reason(previous, next))));
  }

  static Event event(String action, Actor actor, SigningKey key) {
    return Event.of(action, actor, "key", key.kid()).with("algorithm", key.algorithm());
  }

  /** Making a key cannot be repeated safely at the same time, so it has a lock of its own. */
  private void create(Algorithm algorithm, Step step) {
    database.inTransaction(
        () -> {
          database.lockPatiently("making a key for " + algorithm);
          Lineage lineage = store.lineage(algorithm);
          if (schedule.due(lineage, clock.instant()).contains(step)) {
            String handle =
                vaults.named(lineage.vault(), algorithm).create(store.handles(lineage.vault()));
            store.change(() -> store.add(lineage, handle));
          }
        });
  }

  private void publish(SigningKey key, JWK publicKey, Actor actor) {
    store.publish(key, publicKey);
    audit.record(
        Event.of("key.published", actor, "key", publicKey.getKeyID())
            .with("algorithm", key.algorithm()));
  }

  private void ifStillDue(Algorithm algorithm, Step step, Consumer<Lineage> change) {
    store.change(
        () -> {
          Lineage lineage = store.lineage(algorithm);
          if (schedule.due(lineage, clock.instant()).contains(step)) {
            change.accept(lineage);
          }
        });
  }

  /** Any node's job may be the first to carry out a request, so the record names who made it. */
  private Actor cause(SigningKey previous, Actor impersonation) {
    return previous.withdrawn() ? impersonation : store.requester(previous).orElse(impersonation);
  }

  private static String reason(SigningKey previous, SigningKey next) {
    if (previous.withdrawn()) {
      return "emergency";
    } else if (!previous.vault().equals(next.vault())) {
      return "moved";
    }
    return previous.rotationRequested() ? "requested" : "scheduled";
  }
}
