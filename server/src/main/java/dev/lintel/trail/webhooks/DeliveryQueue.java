package dev.lintel.trail.webhooks;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Json;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/**
 * The pending deliveries. A claim is a time and not a lock, so a slow receiver holds no connection.
 */
@Component
final class DeliveryQueue {
  /** Longer than an attempt can take. After it, another node takes over from one that died. */
  private static final Duration CLAIM = Duration.ofMinutes(1);

  private static final Duration KEPT = Duration.ofDays(30);
  private static final int IN_ORDER_AT_ONCE = 100;

  record Claimed(
      long id,
      UUID claim,
      String eventId,
      String type,
      String orderingKey,
      String body,
      int failures) {
    static Claimed from(Row row) {
      return new Claimed(
          row.bigNumber("id"),
          row.id("claim"),
          row.text("event_id"),
          row.text("type"),
          row.text("ordering_key"),
          row.text("body"),
          row.number("failures"));
    }

    Claimed withBody(String other) {
      return new Claimed(id, claim, eventId, type, orderingKey, other, failures);
    }
  }

  /**
   * However many threads are sending, they take only two of the pool's connections from requests.
   */
  private final Semaphore connections = new Semaphore(2, true);

  private final Database database;
  private final Clock clock;

  DeliveryQueue(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /**
   * The webhooks that have something due. It takes one step for each, however long their queues
   * are.
   */
  List<UUID> waiting() {
    String sql =
        """
        with recursive heads as (
          (select webhook_id, next_attempt_at from deliveries where state = 'pending' order by 1, 2 limit 1)
          union all
          select next.* from heads, lateral (
            select webhook_id, next_attempt_at from deliveries
            where state = 'pending' and webhook_id > heads.webhook_id order by 1, 2 limit 1) next)
        select webhook_id from heads where next_attempt_at <= ?
        """;
    return database.inJob(() -> database.list(sql, row -> row.id("webhook_id"), clock.instant()));
  }

  List<Claimed> claimOne(UUID webhookId) {
    return withConnection(
        () ->
            claim(
                "select id from deliveries where webhook_id = ? and state = 'pending' and next_attempt_at <= ? order by next_attempt_at, id limit 1 for update skip locked",
                webhookId,
                clock.instant()));
  }

  /**
   * The next of one ordering key whose oldest is due. While that is claimed or waits, so do the
   * rest.
   */
  List<Claimed> claimInOrder(UUID webhookId) {
    return withConnection(
        () -> {
          database.lock("deliveries to " + webhookId);
          Instant now = clock.instant();
          return claim(
              """
              with recursive heads as (
                (select ordering_key, id, next_attempt_at from deliveries where webhook_id = ? and state = 'pending' order by 1, 2 limit 1)
                union all
                select next.* from heads, lateral (
                  select ordering_key, id, next_attempt_at from deliveries
                  where webhook_id = ? and state = 'pending' and ordering_key > heads.ordering_key order by 1, 2 limit 1) next),
              run as (
                select id, bool_and(next_attempt_at <= ?) over (order by id) as free from (
                  select id, next_attempt_at from deliveries where webhook_id = ? and state = 'pending'
                    and ordering_key = (select ordering_key from heads where next_attempt_at <= ? order by id limit 1)
                  order by id limit ?) oldest)
              select id from run where free
              """,
              webhookId,
              webhookId,
              now,
              webhookId,
              now,
              IN_ORDER_AT_ONCE);
        });
  }

  /** Returns how many it has given up, because all their pauses are used. */
  int settle(List<Claimed> claimed, Deliveries.Attempt attempt, List<Duration> pauses) {
    boolean failed = attempt.error() != null;
    // Up to a tenth more, so that retries after an outage do not all come at once.
    double stretch = 1 + ThreadLocalRandom.current().nextDouble(0.1);
    Instant now = clock.instant();
    return withConnection(
        () -> {
          int dead = 0;
          for (var group :
              claimed.stream().collect(Collectors.groupingBy(Claimed::failures)).entrySet()) {
            int failures = group.getKey();
            boolean again = failed && failures < pauses.size();
            int settled =
                database.update(
                    """
                    update deliveries set state = ?, failures = ?, next_attempt_at = ?, expires_at = ?, claim = null,
                      attempts = jsonb_path_query_array(attempts || ?::jsonb, '$[last - 19 to last]')
                    where id = any(?::bigint[]) and claim = ?
                    """,
                    again ? "pending" : failed ? "dead" : "delivered",
                    failed ? failures + 1 : failures,
                    again
                        ? now.plusMillis((long) (pauses.get(failures).toMillis() * stretch))
                        : now,
                    again ? null : now.plus(KEPT),
                    Json.write(attempt),
                    group.getValue().stream().map(Claimed::id).toList(),
                    claimed.get(0).claim());
            dead += failed && !again ? settled : 0;
          }
          return dead;
        });
  }

  /** For a webhook that is deleted or switched off. Once it is on again, they can be replayed. */
  void abandon(UUID webhookId) {
    database.inJob(
        () ->
            database.update(
                "update deliveries set state = 'dead', claim = null, expires_at = ? where id = any(array(select id from deliveries where webhook_id = ? and state = 'pending' and next_attempt_at <= ? limit 1000))",
                clock.instant().plus(KEPT),
                webhookId,
                clock.instant()));
  }

  <T> T withConnection(Supplier<T> work) {
    connections.acquireUninterruptibly();
    try {
      return database.inJob(work);
    } finally {
      connections.release();
    }
  }

  private List<Claimed> claim(String which, Object... parameters) {
    return database
        .list(
            "update deliveries set claim = ?, next_attempt_at = ? where id = any(array("
                + which
                + ")) returning *",
            Claimed::from,
            Stream.concat(
                    Stream.of(UUID.randomUUID(), clock.instant().plus(CLAIM)),
                    Stream.of(parameters))
                .toArray())
        .stream()
        .sorted(Comparator.comparingLong(Claimed::id))
        .toList();
  }
}
