package dev.lintel.trail.audit;

import dev.lintel.base.api.Batch;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Problem;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.pubsub.PubSub;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Takes records from a Pub/Sub subscription. A message is acknowledged once it is committed. */
@Component
final class PubSubIngestion {
  private static final Logger LOG = LoggerFactory.getLogger(PubSubIngestion.class);

  private final Ingestion ingestion;
  private final PubSub pubSub;
  private final Optional<String> name;
  private final MeterRegistry metrics;

  PubSubIngestion(Ingestion ingestion, PubSub pubSub, Settings settings, MeterRegistry metrics) {
    this.ingestion = ingestion;
    this.pubSub = pubSub;
    this.name = settings.find(Setting.AUDIT_SUBSCRIPTION);
    this.metrics = metrics;
  }

  @Bean
  Job subscriptionJob() {
    return new Job("audit subscription", Duration.ofSeconds(1), () -> name.ifPresent(this::drain));
  }

  private void drain(String subscription) {
    var sender =
        new Ingestion.Sender(
            "pubsub:" + subscription.substring(subscription.lastIndexOf('/') + 1), null);
    List<PubSub.Received> messages;
    do {
      messages = pubSub.pull(subscription);
      pubSub.acknowledge(
          subscription, messages.stream().filter(message -> take(sender, message)).toList());
    } while (!messages.isEmpty() && !Thread.currentThread().isInterrupted());
  }

  /**
   * A refused message is not acknowledged, so that the subscription's dead-letter policy deals with
   * it.
   */
  private boolean take(Ingestion.Sender sender, PubSub.Received message) {
    List<Batch.Outcome> outcomes;
    try {
      JsonBody body = JsonBody.parse(message.data());
      outcomes = ingestion.take(sender, body.object().has("items") ? body.items() : List.of(body));
    } catch (Problem problem) {
      outcomes = List.of(Batch.Outcome.of(problem));
    }
    Optional<Batch.Outcome> refused =
        outcomes.stream().filter(outcome -> outcome.result() == null).findFirst();
    refused.ifPresent(
        outcome -> {
          metrics.counter("lintel.audit.messages.refused").increment();
          LOG.warn("The Pub/Sub message {} was refused: {}", message.id(), outcome.detail());
        });
    return refused.isEmpty();
  }
}
