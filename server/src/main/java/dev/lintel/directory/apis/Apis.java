package dev.lintel.directory.apis;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** The stored APIs. */
@Service
public final class Apis {
  private static final String TOPIC = "apis";
  private static final int MOST = 200;

  /** Published inside the transaction that leaves this audience without an API. */
  public record Removed(String audience) {}

  private final Database database;
  private final Changes changes;
  private final Audit audit;
  private final ApplicationEventPublisher events;
  private final Settings settings;
  private final Supplier<List<Api>> cached;

  Apis(
      Database database,
      Changes changes,
      Audit audit,
      ApplicationEventPublisher events,
      Settings settings) {
    this.database = database;
    this.changes = changes;
    this.audit = audit;
    this.events = events;
    this.settings = settings;
    // The command "apply" may not know the issuer, and so cannot always refuse it.
    this.cached =
        changes.cached(TOPIC, () -> load().stream().filter(api -> !isLintel(api)).toList());
  }

  /** From this node's cache. */
  public List<Api> all() {
    return cached.get();
  }

  /** The one that a request's {@code resource} names, from this node's cache. */
  public Optional<Api> at(String resource) {
    return all().stream().filter(api -> api.isAt(resource)).findFirst();
  }

  /** The scopes of all of them, each once. */
  public List<String> scopes() {
    return all().stream().flatMap(api -> api.scopeNames().stream()).distinct().toList();
  }

  public List<Api> load() {
    return database.list(
        "select entry from apis order by key", row -> row.json("entry", Api.class));
  }

  public Optional<Api> load(String key) {
    return database.find(
        "select entry from apis where key = ?", row -> row.json("entry", Api.class), key);
  }

  Api get(String key) {
    return load(key).orElseThrow(() -> Problem.notFound("API"));
  }

  Api create(Api api, Actor actor) {
    return alone(
        () -> {
          if (load(api.key()).isPresent()) {
            throw Problem.conflict("already_exists", "An API has this key.");
          }
          return save(api, actor);
        });
  }

  Api change(String key, UnaryOperator<Api> edit, Actor actor) {
    return alone(
        () -> {
          Api api = edit.apply(get(key));
          if (!api.key().equals(key)) {
            throw Problem.invalid("The key cannot be changed.");
          }
          return save(api, actor);
        });
  }

  /** Creates or replaces. */
  public Api save(Api api, Actor actor) {
    return alone(
        () -> {
          check(api);
          Api before = load(api.key()).orElse(null);
          database.insert("apis").set("key", api.key()).json("entry", api).orUpdate("key").run();
          if (before != null && !before.audience().equals(api.audience())) {
            events.publishEvent(new Removed(before.audience()));
          }
          changed(Event.saved(actor, "api", api.key(), before, api));
          return api;
        });
  }

  void delete(String key, Actor actor) {
    alone(
        () -> {
          Api before = get(key);
          database.update("delete from apis where key = ?", key);
          events.publishEvent(new Removed(before.audience()));
          changed(Event.deleted(actor, "api", key, before));
          return before;
        });
  }

  private void check(Api api) {
    List<Api> others = load().stream().filter(other -> !other.key().equals(api.key())).toList();
    if (isLintel(api)) {
      throw Problem.invalid("audience cannot be Lintel's own address.");
    } else if (others.size() >= MOST) {
      throw Problem.conflict("too_many", "There may be " + MOST + " APIs.");
    }
    for (Api other : others) {
      if (other.isAt(api.audience())) {
        throw Problem.conflict(
            "already_exists", "audience is already that of the API " + other.key() + ".");
      }
    }
  }

  private boolean isLintel(Api api) {
    return settings.find(Setting.ISSUER).filter(issuer -> api.isAt(issuer.url())).isPresent();
  }

  private Api alone(Supplier<Api> change) {
    return database.transaction(
        () -> {
          database.lock(TOPIC);
          return change.get();
        });
  }

  private void changed(Event event) {
    audit.record(event);
    changes.announce(TOPIC);
  }
}
