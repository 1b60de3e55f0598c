package dev.lintel.trail.webhooks;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.outbound.Unanswered;
import dev.lintel.base.pubsub.PubSub;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Makes one attempt for one webhook. */
@Component
final class WebhookSender {
  private static final Logger LOG = LoggerFactory.getLogger(WebhookSender.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(15);
  private static final Duration PROMPT = Duration.ofSeconds(2);

  /** Ten attempts in a little over a day. */
  private static final List<Duration> PAUSES =
      pauses(5, 60, 300, 1800, 3600, 2 * 3600, 4 * 3600, 8 * 3600, 9 * 3600);

  private static final List<Duration> TOPIC_PAUSES = pauses(5, 60, 300, 1800);

  enum Result {
    NOTHING_DUE,
    PROMPT,
    SLOW_OR_FAILED
  }

  record Target(Webhook webhook, List<SecretKeySpec> keys) {}

  private record Answer(@Nullable Integer status, @Nullable String error) {}

  private final DeliveryQueue queue;
  private final Webhooks webhooks;
  private final Signatures signatures;
  private final Outbound outbound;
  private final PubSub pubSub;
  private final Database database;
  private final MeterRegistry metrics;
  private final Clock clock;
  private final NamesAndAddresses names;

  WebhookSender(
      DeliveryQueue queue,
      Webhooks webhooks,
      Signatures signatures,
      Outbound outbound,
      PubSub pubSub,
      Database database,
      MeterRegistry metrics,
      Clock clock,
      NamesAndAddresses names) {
    this.queue = queue;
    this.webhooks = webhooks;
    this.signatures = signatures;
    this.outbound = outbound;
    this.pubSub = pubSub;
    this.database = database;
    this.metrics = metrics;
    this.clock = clock;
    for (String state : List.of("pending", "dead")) {
      Gauge.builder(
              "lintel.deliveries",
              () ->
                  database.measure("select count(*) from deliveries where state = '" + state + "'"))
          .description("Events for webhooks and topics")
          .tag("state", state)
          .register(metrics);
    }
    this.names = names;
  }

  List<Target> targets(List<UUID> ids) {
    return database.acrossTenants(
        () ->
            database.list(
                Webhook.SELECT + " where id = any(?::uuid[])",
                row ->
                    new Target(
                        Webhook.from(row),
                        row.optionalText("url") == null ? List.of() : signatures.keysOf(row).get()),
                ids));
  }

  Result attempt(Target target) {
    Webhook webhook = target.webhook();
    String topic = webhook.definition().topic();
    if (!webhook.definition().enabled()) {
      queue.abandon(webhook.id());
      return Result.NOTHING_DUE;
    }
    List<DeliveryQueue.Claimed> claimed =
        topic == null ? queue.claimOne(webhook.id()) : queue.claimInOrder(webhook.id());
    if (claimed.isEmpty()) {
      return Result.NOTHING_DUE;
    }
    List<DeliveryQueue.Claimed> sent =
        webhook.definition().personalData()
            ? queue.withConnection(() -> names.addedTo(claimed, webhook))
            : claimed;
    Instant at = clock.instant();
    long start = System.nanoTime();
    Answer answer = topic == null ? post(target, sent.get(0)) : publish(topic, sent);
    Duration took = Duration.ofNanos(System.nanoTime() - start);
    boolean gone = Objects.equals(answer.status(), 410);
    int dead =
        queue.settle(
            claimed,
            new Deliveries.Attempt(at, took.toMillis(), answer.status(), answer.error()),
            gone ? List.of() : topic == null ? PAUSES : TOPIC_PAUSES);
    metrics
        .counter(
            "lintel.delivery.attempts", "outcome", answer.error() == null ? "success" : "failure")
        .increment();
    if (dead > 0) {
      LOG.warn("Gave up {} of the events for webhook {}: {}", dead, webhook.id(), answer.error());
    }
    if (gone) {
      webhooks.switchOff(webhook);
    }
    return answer.error() == null && took.compareTo(PROMPT) < 0
        ? Result.PROMPT
        : Result.SLOW_OR_FAILED;
  }

  private Answer post(Target target, DeliveryQueue.Claimed delivery) {
    try {
      int status =
          outbound.deliver(
              target.webhook().tenantId(),
              requireNonNull(target.webhook().definition().url()),
              signatures.headers(target.keys(), delivery.eventId(), delivery.body()),
              delivery.body(),
              TIMEOUT);
      return new Answer(
          status,
          status / 100 == 2
              ? null
              : "It answered "
                  + status
                  + (status / 100 == 3 ? ", and redirects are not followed" : ""));
    } catch (Unanswered e) {
      return new Answer(null, e.reason());
    }
  }

  private Answer publish(String topic, List<DeliveryQueue.Claimed> deliveries) {
    try {
      pubSub.publish(
          topic,
          deliveries.get(0).orderingKey(),
          deliveries.stream().map(WebhookSender::message).toList());
      return new Answer(null, null);
    } catch (PubSub.Failure e) {
      return new Answer(null, e.getMessage());
    }
  }

  private static PubSub.Message message(DeliveryQueue.Claimed delivery) {
    JsonNode data = Json.MAPPER.readTree(delivery.body()).path("data");
    Map<String, String> attributes = new HashMap<>(Map.of("type", delivery.type()));
    Stream.of("id", "version", "tenant", "tenant_id")
        .filter(data::has)
        .forEach(name -> attributes.put(name, data.path(name).asString()));
    return new PubSub.Message(delivery.body(), attributes);
  }

  private static List<Duration> pauses(int... seconds) {
    return IntStream.of(seconds).mapToObj(Duration::ofSeconds).toList();
  }
}
