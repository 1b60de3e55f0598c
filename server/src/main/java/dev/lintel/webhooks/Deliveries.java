package dev.lintel.webhooks;

import dev.lintel.api.Listing;
import dev.lintel.api.Paging;
import dev.lintel.api.Realm;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Database;
import dev.lintel.platform.Expiring;
import dev.lintel.platform.Formats;
import dev.lintel.platform.FreeData;
import dev.lintel.platform.Limits;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Row;
import dev.lintel.platform.Where;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** What became of a webhook's events, and sending them again. */
@Service
public final class Deliveries {
  public static final Function<String, String> STATE =
      Formats.oneOf(List.of("pending", "delivered", "dead"));

  /**
   * The receiver's answer is never kept: it could be a page from a network that the reader cannot
   * reach.
   */
  public record Attempt(
      Instant at, long durationMs, @Nullable Integer status, @Nullable String error) {}

  public record Delivery(
      String id,
      String eventId,
      String type,
      String state,
      List<Attempt> attempts,
      @Nullable Instant nextAttemptAt,
      Instant createdAt,
      FreeData body) {
    static Delivery from(Row row) {
      return new Delivery(
          row.text("id"),
          row.text("event_id"),
          row.text("type"),
          row.text("state"),
          List.of(row.json("attempts", Attempt[].class)),
          row.text("state").equals("pending") ? row.time("next_attempt_at") : null,
          row.time("created_at"),
          new FreeData(row.text("body")));
    }
  }

  private static final String REPLAY =
      "update deliveries set state = 'pending', failures = 0, next_attempt_at = ?, expires_at = null where webhook_id = ? and ";

  private final Webhooks webhooks;
  private final Subscriptions subscriptions;
  private final Database database;
  private final Audit audit;
  private final Limits limits;
  private final Clock clock;

  Deliveries(
      Webhooks webhooks,
      Subscriptions subscriptions,
      Database database,
      Audit audit,
      Limits limits,
      Clock clock) {
    this.webhooks = webhooks;
    this.subscriptions = subscriptions;
    this.database = database;
    this.audit = audit;
    this.limits = limits;
    this.clock = clock;
  }

  /** Newest first. */
  public Listing<Delivery> list(
      Realm owner, String webhookId, Optional<String> state, Paging paging) {
    List<Delivery> rest =
        new Where()
            .and("webhook_id = ?", webhooks.get(owner, webhookId).id())
            .andIfPresent("state = ?", state)
            .andIfPresent("id < ?", paging.after(Long::parseLong))
            .list(
                database,
                "select * from deliveries",
                "id desc",
                paging.rowsNeeded(),
                Delivery::from);
    return paging.page(rest.stream(), Delivery::id);
  }

  /** One that is dead or delivered, or else all that are dead. Returns how many. */
  public int replay(Realm owner, String webhookId, Optional<String> deliveryId) {
    Webhook webhook = usable(owner, webhookId);
    return database.transaction(
        () -> {
          int count =
              deliveryId
                  .map(id -> replayOne(webhook, id))
                  .orElseGet(
                      () ->
                          database.update(
                              REPLAY + "state = 'dead'", clock.instant(), webhook.id()));
          audit.record(
              event("webhook.replayed", owner, webhook)
                  .with("count", count)
                  .with("delivery_id", deliveryId.orElse(null)));
          return count;
        });
  }

  /** Sends the event {@code webhook.tested} to this webhook alone. */
  public Delivery test(Realm owner, String webhookId) {
    Webhook webhook = usable(owner, webhookId);
    return database.transaction(
        () -> {
          long id =
              subscriptions.queueFor(
                  webhook, audit.recordAndReturn(event(Subscriptions.TEST, owner, webhook)));
          return database.list("select * from deliveries where id = ?", Delivery::from, id).get(0);
        });
  }

  /** How many are dead, for each of the owner's webhooks that has any. */
  public Map<UUID, Long> dead(Realm owner) {
    return database
        .list(
            "select webhook_id, count(*) as n from deliveries where state = 'dead' and webhook_id = any(?::uuid[]) group by 1",
            row -> Map.entry(row.id("webhook_id"), row.bigNumber("n")),
            webhooks.list(owner).stream().map(Webhook::id).toList())
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  @Bean
  static Expiring expiringDeliveries() {
    return new Expiring(List.of("deliveries"));
  }

  private int replayOne(Webhook webhook, String id) {
    if (!id.matches("\\d{1,18}")
        || !database.exists(
            "select from deliveries where webhook_id = ? and id = ?",
            webhook.id(),
            Long.parseLong(id))) {
      throw Problem.notFound("delivery");
    } else if (database.update(
            REPLAY + "id = ? and state <> 'pending'",
            clock.instant(),
            webhook.id(),
            Long.parseLong(id))
        == 0) {
      throw Problem.conflict("still_pending", "This delivery will be tried again anyway.");
    }
    return 1;
  }

  /** Limited, so that no one can use Lintel to flood another's server. */
  private Webhook usable(Realm owner, String id) {
    Webhook webhook = webhooks.get(owner, id);
    if (!webhook.terms().enabled()) {
      throw Problem.conflict("disabled", "Enable the webhook first.");
    }
    limits
        .count("deliveries by hand " + owner.tenantId(), 60, Duration.ofMinutes(1))
        .enforce("There have been too many tests and replays.");
    return webhook;
  }

  private static Event event(String action, Realm owner, Webhook webhook) {
    return Event.of(action, owner.actor(), "webhook", webhook.id()).in(owner.tenantId());
  }
}
