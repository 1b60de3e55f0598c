package dev.lintel.trail.hooks;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.outbound.Destinations;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.trail.webhooks.Signatures;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored hooks. */
@Service
public final class Hooks {
  private static final String TOPIC = "hooks";
  private static final int MOST = 10;
  private static final Duration OVERLAP = Duration.ofDays(1);

  /** A hook, with its secret if Lintel has just made that. */
  public record WithSecret(@JsonUnwrapped Hook hook, @Nullable String secret) {
    @Override
    public String toString() {
      return "WithSecret";
    }
  }

  /** Its {@code keys} are those that sign at the moment when they are asked for. */
  record Stored(UUID id, Hook hook, Instant createdAt, Supplier<List<SecretKeySpec>> keys) {}

  private final Database database;
  private final Signatures signatures;
  private final Destinations destinations;
  private final Changes changes;
  private final Audit audit;
  private final Clock clock;
  private final Supplier<List<Stored>> cached;

  Hooks(
      Database database,
      Signatures signatures,
      Outbound outbound,
      Changes changes,
      Audit audit,
      Clock clock) {
    this.database = database;
    this.signatures = signatures;
    this.destinations = outbound.destinationsOf(null);
    this.changes = changes;
    this.audit = audit;
    this.clock = clock;
    this.cached = changes.cached(TOPIC, this::stored);
  }

  public List<Hook> all() {
    return stored().stream().map(Stored::hook).toList();
  }

  public Optional<Hook> load(String key) {
    return find(key).map(Stored::hook);
  }

  /** Creates or replaces. */
  public WithSecret save(HookEntry entry, Actor actor) {
    Hook hook = entry.hook();
    return exclusively(
        () -> {
          Optional<Stored> stored = find(hook.key());
          Optional<Hook> before = stored.map(Stored::hook);
          boolean moved = before.filter(old -> old.url().equals(hook.url())).isEmpty();
          if (moved) {
            requireAllowed(hook.url());
          }
          String given = entry.secret() == null ? null : entry.secret().value();
          String made = null;
          if (stored.isPresent()) {
            update(hook);
            if (given != null) {
              replaceSecret(stored.get(), given, OVERLAP, actor);
            }
          } else if (given != null) {
            insert(hook, given);
          } else {
            made = Signatures.newSecret();
            insert(hook, made);
          }
          changed(
              Event.saved(
                      actor,
                      "hook",
                      hook.key(),
                      before.map(Hook::withoutPath).orElse(null),
                      hook.withoutPath())
                  .with("url_changed", before.isPresent() ? moved : null));
          return new WithSecret(hook, made);
        });
  }

  WithSecret create(HookEntry entry, Actor actor) {
    return exclusively(
        () -> {
          if (find(entry.hook().key()).isPresent()) {
            throw Problem.conflict("already_exists", "A hook has this key.");
          }
          return save(entry, actor);
        });
  }

  Hook change(String key, Function<Hook, HookEntry> edit, Actor actor) {
    return exclusively(
        () -> {
          HookEntry entry = edit.apply(get(key).hook());
          if (!entry.hook().key().equals(key)) {
            throw Problem.invalid("The key cannot be changed.");
          }
          return save(entry, actor).hook();
        });
  }

  WithSecret rotateSecret(String key, Duration overlap, Actor actor) {
    return exclusively(
        () -> {
          Stored stored = get(key);
          String secret = Signatures.newSecret();
          replaceSecret(stored, secret, overlap, actor);
          return new WithSecret(stored.hook(), secret);
        });
  }

  void delete(String key, Actor actor) {
    exclusively(
        () -> {
          Hook before = get(key).hook();
          database.update("delete from hooks where key = ?", key);
          changed(Event.deleted(actor, "hook", key, before.withoutPath()));
          return before;
        });
  }

  Stored get(String key) {
    return find(key).orElseThrow(() -> Problem.notFound("hook"));
  }

  /** From this node's cache, in the order of their keys. */
  List<Stored> enabled() {
    return cached.get().stream().filter(stored -> stored.hook().enabled()).toList();
  }

  List<Stored> enabledFor(String event) {
    return enabled().stream().filter(stored -> stored.hook().events().contains(event)).toList();
  }

  private Optional<Stored> find(String key) {
    return stored().stream().filter(stored -> stored.hook().key().equals(key)).findFirst();
  }

  private List<Stored> stored() {
    return database.list(
        "select * from hooks order by key collate \"C\"",
        row ->
            new Stored(
                row.id("id"), Hook.from(row), row.time("created_at"), signatures.keysOf(row)));
  }

  private void insert(Hook hook, String secret) {
    if (stored().size() >= MOST) {
      throw Problem.conflict("too_many", "There can be at most " + MOST + " hooks.");
    }
    UUID id = UUID.randomUUID();
    database
        .insert("hooks")
        .set("id", id)
        .set("key", hook.key())
        .set("url", hook.url())
        .set("events", hook.events())
        .set("timeout", hook.timeout())
        .set("on_failure", hook.onFailure())
        .set("enabled", hook.enabled())
        .set("secret", signatures.seal(id, secret))
        .set("created_at", clock.instant())
        .run();
  }

  private void update(Hook hook) {
    database.update(
        "update hooks set url = ?, events = ?, timeout = ?, on_failure = ?, enabled = ? where key = ?",
        hook.url(),
        hook.events(),
        hook.timeout(),
        hook.onFailure(),
        hook.enabled(),
        hook.key());
  }

  /** Both sign for the time of the overlap, so that the receiver can change over. */
  private void replaceSecret(Stored stored, String secret, Duration overlap, Actor actor) {
    if (stored.keys().get().get(0).equals(Signatures.key(secret))) {
      return;
    }
    Instant end = clock.instant().plus(overlap);
    database.update(
        "update hooks set old_secret = secret, old_secret_ends = ?, secret = ? where id = ?",
        end,
        signatures.seal(stored.id(), secret),
        stored.id());
    changed(
        Event.of("hook.secret_rotated", actor, "hook", stored.hook().key())
            .with("old_secret_ends", end));
  }

  private void requireAllowed(String url) {
    try {
      destinations.checked(url);
    } catch (IllegalArgumentException e) {
      throw Problem.invalid("url " + e.getMessage() + ".");
    }
  }

  private <T> T exclusively(Supplier<T> work) {
    return database.transaction(
        () -> {
          database.lock(TOPIC);
          return work.get();
        });
  }

  private void changed(Event event) {
    audit.record(event);
    changes.announce(TOPIC);
  }
}
