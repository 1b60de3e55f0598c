package dev.lintel.trail.hooks;

import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.recording.Refusals;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Puts a question to one hook after another, until one refuses, and records what each says. */
@Service
public final class Verdicts {
  private final Hooks hooks;
  private final HookCalls calls;
  private final Audit audit;
  private final Refusals refusals;
  private final MeterRegistry metrics;

  Verdicts(Hooks hooks, HookCalls calls, Audit audit, Refusals refusals, MeterRegistry metrics) {
    this.hooks = hooks;
    this.calls = calls;
    this.audit = audit;
    this.refusals = refusals;
    this.metrics = metrics;
  }

  public boolean areNeededToSignIn() {
    return !hooks.enabledFor(Hook.SIGN_IN).isEmpty();
  }

  /** Must run outside any transaction. */
  public Verdict on(Question question) {
    ObjectNode claims = Json.MAPPER.createObjectNode();
    for (Hooks.Stored stored : hooks.enabledFor(question.type())) {
      Hook hook = stored.hook();
      HookCalls.Call call = calls.call(stored, question, claims, false);
      HookAnswer answer = call.answer();
      record(hook, question, call);
      boolean failed = answer.error() != null;
      if (failed ? hook.onFailure().equals(Hook.DENY) : answer.denies()) {
        recordRefusal(hook, question, failed);
        return new Verdict(
            new Verdict.Refusal(!question.isSignIn(), failed, answer.message()), FreeData.EMPTY);
      }
      claims.setAll(answer.claims().tree());
    }
    return new Verdict(null, new FreeData(Json.write(claims)));
  }

  /** Neither the message nor a claim's value is kept, since they may describe the person. */
  private void record(Hook hook, Question question, HookCalls.Call call) {
    HookAnswer answer = call.answer();
    String outcome = answer.error() != null ? "failed" : answer.denies() ? "denied" : "allowed";
    metrics.counter("lintel.hook.calls", "hook", hook.key(), "outcome", outcome).increment();
    Event event =
        Event.of("hook." + outcome, Actor.SYSTEM, "hook", hook.key())
            .with("event", question.type())
            .with("via", question.context().via())
            .with("client_id", question.context().clientId())
            .with(
                "user_id",
                question.isSignIn() || outcome.equals("allowed") ? question.user().id() : null)
            .with("duration_ms", call.durationMs());
    if (answer.error() != null) {
      refusals.record(event.with("error", answer.error()).with("on_failure", hook.onFailure()));
    } else {
      audit.recordAlone(
          answer.denies()
              ? event.failed()
              : event.with("claims", answer.claims().tree().propertyNames()));
    }
  }

  private void recordRefusal(Hook hook, Question question, boolean failed) {
    Question.Context context = question.context();
    audit.recordAlone(
        Event.of(
                "signin.failed",
                Actor.ANONYMOUS,
                "user",
                question.isSignIn() ? question.user().id() : null)
            .failed()
            .in(context.tenantId())
            .with("client_id", context.clientId())
            .with("login_method", context.loginMethod())
            .with("reason", failed ? "hook_failed" : "hook_denied")
            .with("hook", hook.key()));
  }
}
