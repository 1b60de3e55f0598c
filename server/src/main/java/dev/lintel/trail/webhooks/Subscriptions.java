package dev.lintel.trail.webhooks;

import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Catalogue;
import dev.lintel.base.recording.Entry;
import dev.lintel.base.recording.Recorded;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Queues each event for the webhooks that want it. */
@Service
public final class Subscriptions {
  /** It goes only to the webhook that is being tested. */
  static final String TEST = "webhook.tested";

  private static final String NO_TENANT = "installation";

  private record Subscriber(Webhook webhook, long afterRecord) {}

  private record Queued(
      UUID webhookId, String eventId, String type, String orderingKey, String body) {}

  /**
   * The body of a delivery. It is stored without personal details, which {@link NamesAndAddresses}
   * adds when it is sent.
   */
  private record Envelope(String type, Instant timestamp, Data data) {}

  private record Data(
      String id,
      int version,
      String outcome,
      Actor actor,
      @Nullable Actor impersonator,
      @Nullable UUID tenantId,
      @Nullable String tenant,
      @Nullable UUID userId,
      Map<String, String> resource,
      @Nullable JsonNode before,
      @Nullable JsonNode after,
      JsonNode details,
      @Nullable String traceId) {}

  private final Database database;
  private final Tenants tenants;
  private final Clock clock;
  private final Supplier<Set<Optional<UUID>>> wantingTokens;
  private volatile @Nullable Set<Optional<UUID>> lastWanting;

  Subscriptions(Database database, Tenants tenants, Changes changes, Clock clock) {
    this.database = database;
    this.tenants = tenants;
    this.clock = clock;
    this.wantingTokens =
        changes.cached(
            Webhooks.TOPIC,
            () ->
                database.acrossTenants(() -> database.list(Webhook.SELECT, Webhook::from)).stream()
                    .filter(webhook -> webhook.definition().wants("token.issued"))
                    .map(webhook -> Optional.ofNullable(webhook.tenantId()))
                    .collect(Collectors.toSet()));
  }

  /** Whether anyone hears of the tokens that are issued there, or may. */
  public boolean wantTokens(@Nullable UUID tenantId) {
    Set<Optional<UUID>> wanting = lastWanting;
    return wanting == null
        || wanting.contains(Optional.empty())
        || wanting.contains(Optional.ofNullable(tenantId));
  }

  /** Requests never load it themselves, so that a machine token never waits for the database. */
  @Bean
  Job tokenSubscribersJob() {
    return new Job("subscribers to tokens", Duration.ofMillis(100), this::refresh);
  }

  /** Until the next look, this node takes it that someone is listening. */
  synchronized void recheck() {
    lastWanting = null;
  }

  private synchronized void refresh() {
    lastWanting = wantingTokens.get();
  }

  /** The webhooks are read anew, since a cache could miss one that was made a moment ago. */
  @EventListener
  void on(Recorded recorded) {
    Set<UUID> tenantIds =
        recorded.entries().values().stream()
            .map(Entry::tenantId)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    Map<Optional<UUID>, List<Subscriber>> subscribers =
        database
            .list(
                Webhook.SELECT
                    + " where enabled and (tenant_id is null or tenant_id = any(?::uuid[]))",
                row -> new Subscriber(Webhook.from(row), row.bigNumber("after_record")),
                tenantIds)
            .stream()
            .collect(Collectors.groupingBy(each -> Optional.ofNullable(each.webhook().tenantId())));
    Map<UUID, String> slugs = new HashMap<>();
    List<Queued> queued = new ArrayList<>();
    recorded
        .entries()
        .forEach(
            (position, entry) -> {
              Supplier<String> body =
                  SingletonSupplier.of(
                      () -> body(entry, id -> slugs.computeIfAbsent(id, this::slug)));
              Stream.of(Optional.<UUID>empty(), Optional.ofNullable(entry.tenantId()))
                  .distinct()
                  .flatMap(owner -> subscribers.getOrDefault(owner, List.of()).stream())
                  .filter(
                      each ->
                          position > each.afterRecord()
                              && !entry.action().equals(TEST)
                              && each.webhook().definition().wants(entry.action()))
                  .forEach(each -> queued.add(queued(each.webhook(), entry, body.get())));
              if (queued.size() >= 500) {
                database.inJob(() -> queue(queued));
                queued.clear();
              }
            });
    if (!queued.isEmpty()) {
      database.inJob(() -> queue(queued));
    }
  }

  /** Whatever the webhook has subscribed to. Returns the delivery's id. */
  long queueFor(Webhook webhook, Entry entry) {
    return queue(List.of(queued(webhook, entry, body(entry, this::slug)))).get(0);
  }

  private List<Long> queue(List<Queued> queued) {
    Instant now = clock.instant();
    return database.list(
        """
        insert into deliveries (webhook_id, event_id, type, ordering_key, body, state, next_attempt_at, created_at)
        select webhook_id, event_id, type, ordering_key, body, 'pending', ?, ?
        from json_populate_recordset(null::deliveries, ?::json)
        returning id
        """,
        row -> row.bigNumber("id"),
        now,
        now,
        Json.write(queued));
  }

  private static Queued queued(Webhook webhook, Entry entry, String body) {
    return new Queued(
        webhook.id(),
        entry.eventId(),
        entry.action(),
        Objects.toString(entry.tenantId(), NO_TENANT),
        body);
  }

  private static String body(Entry entry, Function<UUID, String> slug) {
    ObjectNode details = entry.details().tree();
    UUID tenantId = entry.tenantId();
    Map<String, String> resource = new LinkedHashMap<>(Map.of("type", entry.resourceType()));
    Optional.ofNullable(entry.resourceId()).ifPresent(id -> resource.put("id", id));
    return Json.write(
        new Envelope(
            entry.action(),
            entry.occurredAt(),
            new Data(
                entry.eventId(),
                Catalogue.VERSION,
                entry.outcome(),
                entry.actor(),
                entry.impersonator(),
                tenantId,
                tenantId == null ? null : slug.apply(tenantId),
                entry.userId(),
                resource,
                details.remove("before"),
                details.remove("after"),
                details,
                entry.traceId())));
  }

  private String slug(UUID tenantId) {
    return tenants.load(tenantId.toString()).map(Tenant::slug).orElse("");
  }
}
