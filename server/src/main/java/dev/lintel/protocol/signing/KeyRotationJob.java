package dev.lintel.protocol.signing;

import dev.lintel.base.db.Changes;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Lifetimes;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.KeyUnavailableException;
import dev.lintel.keys.Lineage;
import dev.lintel.keys.RotationSchedule;
import dev.lintel.keys.RotationSchedule.Step;
import dev.lintel.keys.SigningKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Does whatever the schedule says is due, on every node, once a second. */
@Component
final class KeyRotationJob {
  private static final Logger LOG = LoggerFactory.getLogger(KeyRotationJob.class);

  /** A step that failed rests this long, to spare the log and the quota of a KMS in trouble. */
  private static final Duration REST = Duration.ofSeconds(30);

  private record Attempt(Algorithm algorithm, Step step) {}

  private final KeyStore store;
  private final KeySteps steps;
  private final RotationSchedule schedule;
  private final Lifetimes lifetimes;
  private final Clock clock;
  private final Supplier<List<Lineage>> cached;
  private final Map<Attempt, Instant> resting = new ConcurrentHashMap<>();

  KeyRotationJob(
      KeyStore store,
      KeySteps steps,
      RotationSchedule schedule,
      Lifetimes lifetimes,
      Changes changes,
      Clock clock) {
    this.store = store;
    this.steps = steps;
    this.schedule = schedule;
    this.lifetimes = lifetimes;
    this.clock = clock;
    this.cached = changes.cached(KeyStore.TOPIC, store::lineages);
  }

  @Bean
  Job keyUpkeepJob() {
    return new Job("key upkeep", Duration.ofSeconds(1), this::tick);
  }

  /**
   * Takes each step that is or becomes due, once, for someone who is waiting: so it stops at the
   * first that fails, and leaves the rest to the job.
   */
  void catchUp(Algorithm algorithm, Actor actor) {
    catchUp(algorithm, actor, step -> true);
  }

  /** From the cache, so that a second in which nothing is due costs no query. */
  private void tick() {
    Instant now = clock.instant();
    resting.values().removeIf(until -> !until.isAfter(now));
    for (Lineage lineage : cached.get()) {
      Algorithm algorithm = lineage.algorithm();
      lineage.signing().ifPresent(this::noteTokenLifetime);
      Predicate<Step> rested = step -> !resting.containsKey(new Attempt(algorithm, step));
      if (schedule.due(lineage, now).stream().anyMatch(rested)) {
        try {
          catchUp(algorithm, Actor.SYSTEM, rested);
        } catch (KeyUnavailableException e) {
          LOG.warn("Key upkeep will try again: {}", e.getMessage());
        }
      }
    }
  }

  private void catchUp(Algorithm algorithm, Actor actor, Predicate<Step> allowed) {
    List<Step> taken = new ArrayList<>();
    while (true) {
      Lineage lineage = store.lineage(algorithm);
      Step step =
          schedule.due(lineage, clock.instant()).stream()
              .filter(allowed)
              .filter(due -> !taken.contains(due))
              .findFirst()
              .orElse(null);
      if (step == null) {
        return;
      }
      try {
        steps.take(lineage, step, actor);
      } catch (KeyUnavailableException e) {
        resting.put(new Attempt(algorithm, step), clock.instant().plus(REST));
        throw e;
      }
      // A key that is still pending is looked at again later. A new key is another step each time.
      if (step.action() != RotationSchedule.Action.CREATE) {
        taken.add(step);
      }
    }
  }

  /** A lifetime that is shortened later must not cut off the tokens that were issued before. */
  private void noteTokenLifetime(SigningKey key) {
    Duration longest = lifetimes.longestToken();
    if (longest.compareTo(key.longestToken()) > 0) {
      store.change(() -> store.noteTokenLifetime(key, longest));
    }
  }
}
