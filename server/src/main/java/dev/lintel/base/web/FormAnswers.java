package dev.lintel.base.web;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * The stored answers to forms. Of all requests with the same key, on any node, only the first acts.
 */
@Component
final class FormAnswers {
  private static final Duration KEPT = Duration.ofMinutes(2);

  /** After this, the node that was at work is taken to have died. */
  private static final Duration LONGEST_WORK = Duration.ofSeconds(45);

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);
  private static final Duration PAUSE = Duration.ofMillis(50);

  @SuppressWarnings("ArrayRecordComponent")
  record Answer(
      int status, Map<String, List<String>> headers, @Nullable String contentType, byte[] body) {}

  /** Each repeat that waits holds one of the web server's threads. */
  private final Semaphore waiting = new Semaphore(32);

  private final Database database;
  private final Clock clock;
  private final Sealer sealer;

  FormAnswers(Database database, Clock clock, RootKey root) {
    this.database = database;
    this.clock = clock;
    this.sealer = root.sealer("form answers");
  }

  /**
   * Empty if the caller is the first, and must now {@link #store} or {@link #release}. Any other
   * waits for that.
   */
  Optional<Answer> awaitOrClaim(String key) {
    if (claim(key)) {
      return Optional.empty();
    } else if (!waiting.tryAcquire()) {
      return Optional.of(find(key).orElseThrow(FormAnswers::stillAtWork));
    }
    try {
      return await(key);
    } finally {
      waiting.release();
    }
  }

  void store(String key, @Nullable String nextKey, Answer answer) {
    database.update(
        "update form_answers set next_key = ?, answer = ?, expires_at = ? where key = ?",
        nextKey,
        sealer.seal(Json.MAPPER.writeValueAsBytes(answer), key),
        clock.instant().plus(KEPT),
        key);
  }

  void release(String key) {
    database.update("delete from form_answers where key = ?", key);
  }

  @Bean
  static Expiring expiringFormAnswers() {
    return new Expiring(List.of("form_answers"));
  }

  private Optional<Answer> await(String key) {
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    do {
      Optional<Answer> answer = find(key);
      if (answer.isPresent()) {
        return answer;
      } else if (System.nanoTime() - deadline > 0) {
        throw stillAtWork();
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    } while (!claim(key));
    return Optional.empty();
  }

  private static Problem stillAtWork() {
    return Problem.unavailable("This form was sent before, and that is still being worked on.");
  }

  private boolean claim(String key) {
    Instant now = clock.instant();
    return database.update(
            """
        insert into form_answers as old (key, expires_at)
        select ?, ? where not exists (select from form_answers where next_key = ? and expires_at > ?)
        on conflict (key) do update set next_key = null, answer = null, expires_at = excluded.expires_at
        where old.expires_at <= ?
        """,
            key,
            now.plus(LONGEST_WORK),
            key,
            now,
            now)
        == 1;
  }

  private Optional<Answer> find(String key) {
    return database.find(
        "select * from form_answers where (key = ? or next_key = ?) and answer is not null and expires_at > ?",
        row ->
            Json.MAPPER.readValue(
                sealer.open(row.bytes("answer"), row.text("key")).orElseThrow(), Answer.class),
        key,
        key,
        clock.instant());
  }
}
