package dev.lintel.trail.hooks;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Concern;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Entry;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.users.Names;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** Tells whether a hook works: by a trial call, and from the audit trail's records of real ones. */
@Service
final class HookDiagnosis {
  private static final int FAILURES_SHOWN = 50;

  /** A made-up person, who is asked about for the hook's first event unless one is named. */
  record Trial(
      Optional<String> event, String email, Optional<String> clientId, Optional<String> tenant) {
    static Trial read(Fields fields) {
      return new Trial(
          fields.optional("event", Hook.EVENT),
          fields.optional("email", Names::email).orElse("trial@example.com"),
          fields.optional("client_id", Formats.NAME),
          fields.optional("tenant", Formats.KEY));
    }
  }

  record Result(@JsonUnwrapped HookAnswer answer, long durationMs, FreeData body) {}

  record Failure(
      Instant at,
      String event,
      String error,
      String onFailure,
      long durationMs,
      @Nullable String traceId) {
    static Failure of(Entry record) {
      JsonNode details = record.details().tree();
      return new Failure(
          record.occurredAt(),
          details.path("event").asString(),
          details.path("error").asString(),
          details.path("on_failure").asString(),
          details.path("duration_ms").asLong(),
          record.traceId());
    }
  }

  private final Hooks hooks;
  private final HookCalls calls;
  private final Database database;
  private final Limits limits;
  private final Audit audit;

  HookDiagnosis(Hooks hooks, HookCalls calls, Database database, Limits limits, Audit audit) {
    this.hooks = hooks;
    this.calls = calls;
    this.database = database;
    this.limits = limits;
    this.audit = audit;
  }

  /** Also for a hook that is switched off, so that it can be tried before anyone depends on it. */
  Result trial(String key, Trial trial, Actor actor) {
    Hooks.Stored stored = hooks.get(key);
    limits
        .count("trial calls to hooks", 60, Duration.ofMinutes(1))
        .enforce("There have been too many trial calls.");
    Question question =
        new Question(
            trial.event().orElse(stored.hook().events().get(0)),
            new Question.User(
                new UUID(0, 0), trial.email(), true, null, null, false, null, null, null),
            Question.Context.of(
                "browser",
                trial.clientId().orElse(null),
                trial.tenant().orElse(null),
                LoginMethod.PASSWORD));
    HookCalls.Call call = calls.call(stored, question, Json.MAPPER.createObjectNode(), true);
    HookAnswer answer = call.answer();
    Event event =
        Event.of("hook.tested", actor, "hook", key)
            .with("event", question.type())
            .with("decision", answer.decision())
            .with("error", answer.error());
    audit.recordAlone(answer.error() == null ? event : event.failed());
    return new Result(answer, call.durationMs(), new FreeData(call.body()));
  }

  /** Newest first. */
  List<Failure> failures(String key) {
    return latest(hooks.get(key), "action = 'hook.failed'", FAILURES_SHOWN).stream()
        .map(Failure::of)
        .toList();
  }

  @Bean
  Concern.Watch failingHookWatch() {
    return tenantId ->
        tenantId != null
            ? List.of()
            : hooks.enabled().stream().flatMap(stored -> concern(stored).stream()).toList();
  }

  /** From a real call that failed until the next that works, which may be a trial. */
  private Optional<Concern> concern(Hooks.Stored stored) {
    Hook hook = stored.hook();
    return latest(
            stored,
            "(action in ('hook.failed', 'hook.allowed', 'hook.denied') or action = 'hook.tested' and outcome = 'success')",
            1)
        .stream()
        .filter(record -> record.action().equals("hook.failed"))
        .findFirst()
        .map(
            record ->
                new Concern(
                    "hook_failing",
                    "The last call to the hook %s failed. While it fails, people are %s."
                        .formatted(
                            hook.key(),
                            hook.onFailure().equals(Hook.DENY)
                                ? "turned away"
                                : "let in without it"),
                    hook.key()));
  }

  private List<Entry> latest(Hooks.Stored stored, String condition, int most) {
    return database.acrossTenants(
        () ->
            database.list(
                "select * from audit_events where source = 'lintel' and resource_id = ? and occurred_at >= ? and "
                    + condition
                    + " order by occurred_at desc, id desc limit ?",
                Entry::from,
                stored.hook().key(),
                stored.createdAt(),
                most));
  }
}
