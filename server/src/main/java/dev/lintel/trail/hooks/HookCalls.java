package dev.lintel.trail.hooks;

import dev.lintel.base.input.Json;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.outbound.Unanswered;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.trail.webhooks.Signatures;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import tools.jackson.databind.node.ObjectNode;

/** Makes one signed call. It holds a request's thread meanwhile, so only so many may wait. */
@Component
final class HookCalls {
  /** Half of the web server's threads. */
  private static final int MOST_WAITING = 64;

  /** So that one slow hook leaves room for the others. */
  private static final int MOST_WAITING_FOR_ONE = 32;

  /** The body is what was sent. */
  record Call(String body, HookAnswer answer, long durationMs) {}

  private final List<UUID> waiting = new ArrayList<>();
  private final Signatures signatures;
  private final Outbound outbound;
  private final Clock clock;

  HookCalls(Signatures signatures, Outbound outbound, Clock clock) {
    this.signatures = signatures;
    this.outbound = outbound;
    this.clock = clock;
  }

  Call call(Hooks.Stored stored, Question question, ObjectNode earlierClaims, boolean trial) {
    if (TransactionSynchronizationManager.isActualTransactionActive()) {
      throw new IllegalStateException("A hook must not be called inside a transaction");
    }
    String body = body(question, trial);
    if (!tryWait(stored.id())) {
      return new Call(
          body, HookAnswer.failed("It was not called, because too many calls were waiting"), 0);
    }
    long start = System.nanoTime();
    HookAnswer answer;
    try {
      answer =
          HookAnswer.read(
              outbound.postJson(
                  stored.hook().url(),
                  signatures.headers(stored.keys().get(), UUID.randomUUID().toString(), body),
                  body,
                  Duration.ofSeconds(stored.hook().timeout()),
                  HookAnswer.MAX_BYTES),
              question,
              earlierClaims);
    } catch (Unanswered e) {
      answer = HookAnswer.failed(e.reason());
    } finally {
      release(stored.id());
    }
    return new Call(body, answer, Duration.ofNanos(System.nanoTime() - start).toMillis());
  }

  private String body(Question question, boolean trial) {
    Origin origin = Origin.current();
    ObjectNode data =
        Json.tree(question)
            .put("ip_address", origin.address())
            .put("user_agent", origin.userAgent())
            .put("trace_id", origin.traceId())
            .put("trial", trial)
            .removeNulls();
    return Json.write(
        Json.MAPPER
            .createObjectNode()
            .put("type", question.type())
            .put("timestamp", clock.instant().toString())
            .set("data", data));
  }

  private synchronized boolean tryWait(UUID hookId) {
    return waiting.size() < MOST_WAITING
        && Collections.frequency(waiting, hookId) < MOST_WAITING_FOR_ONE
        && waiting.add(hookId);
  }

  private synchronized void release(UUID hookId) {
    waiting.remove(hookId);
  }
}
