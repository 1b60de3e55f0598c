package dev.lintel.trail.webhooks;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Concern;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Rank;
import dev.lintel.base.api.RouteScope;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.db.Limits;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
      RouteScope owner, String webhookId, Optional<String> state, Paging paging) {
    List<Delivery> rest =
        webhooks.within(
            owner,
            () ->
                new Where()
                    .and("webhook_id = ?", webhooks.get(owner, webhookId).id())
                    .andIfPresent("state = ?", state)
                    .andIfPresent("id < ?", paging.after(Long::parseLong))
                    .list(
                        database,
                        "select * from deliveries",
                        "id desc",
                        paging.rowsNeeded(),
                        Delivery::from));
    return paging.page(rest.stream(), Delivery::id);
  }

  Delivery get(RouteScope owner, String webhookId, String id) {
    return webhooks.within(owner, () -> get(webhooks.get(owner, webhookId), id));
  }

  /** One that is dead or delivered, or else all that are dead. Returns how many. */
  public int replay(RouteScope owner, String webhookId, Optional<String> deliveryId) {
    Webhook webhook = usable(owner, webhookId);
    return webhooks.within(
        owner,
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
  public Delivery test(RouteScope owner, String webhookId) {
    Webhook webhook = usable(owner, webhookId);
    return webhooks.within(
        owner,
        () -> {
          long id =
              subscriptions.queueFor(
                  webhook, audit.recordAndReturn(event(Subscriptions.TEST, owner, webhook)));
          return get(webhook, Long.toString(id));
        });
  }

  @Bean
  Concern.Watch deadLetterWatch() {
    return tenantId ->
        webhooks.list(new RouteScope(tenantId, Actor.SYSTEM, Rank.NONE, null)).stream()
            .filter(this::hasDeadLetters)
            .map(
                webhook ->
                    new Concern(
                        "dead_letters",
                        "Events for "
                            + requireNonNullElse(
                                webhook.definition().url(),
                                String.valueOf(webhook.definition().topic()))
                            + " were given up.",
                        webhook.id().toString()))
            .toList();
  }

  @Bean
  static Expiring expiringDeliveries() {
    return new Expiring(List.of("deliveries"));
  }

  private boolean hasDeadLetters(Webhook webhook) {
    return database.inTenantOrInstallation(
        webhook.tenantId(),
        () ->
            database.exists(
                "select from deliveries where webhook_id = ? and state = 'dead' limit 1",
                webhook.id()));
  }

  private Delivery get(Webhook webhook, String id) {
    return Optional.of(id)
        .filter(text -> text.matches("\\d{1,18}"))
        .flatMap(
            found ->
                database.find(
                    "select * from deliveries where webhook_id = ? and id = ?::bigint",
                    Delivery::from,
                    webhook.id(),
                    found))
        .orElseThrow(() -> Problem.notFound("delivery"));
  }

  private int replayOne(Webhook webhook, String id) {
    if (database.update(
            REPLAY + "id = ?::bigint and state <> 'pending'",
            clock.instant(),
            webhook.id(),
            get(webhook, id).id())
        == 0) {
      throw Problem.conflict("still_pending", "This delivery will be tried again anyway.");
    }
    return 1;
  }

  /** Limited, so that no one can use Lintel to flood another's server. */
  private Webhook usable(RouteScope owner, String id) {
    Webhook webhook = webhooks.get(owner, id);
    if (!webhook.definition().enabled()) {
      throw Problem.conflict("disabled", "Enable the webhook first.");
    }
    limits
        .count("deliveries by hand " + owner.tenantId(), 60, Duration.ofMinutes(1))
        .enforce("There have been too many tests and replays.");
    return webhook;
  }

  private static Event event(String action, RouteScope owner, Webhook webhook) {
    return Event.of(action, owner.actor(), "webhook", webhook.id()).in(owner.tenantId());
  }
}
