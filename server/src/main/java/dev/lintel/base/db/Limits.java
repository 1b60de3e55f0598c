package dev.lintel.base.db;

import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Counts things across all nodes, so that only so many happen in a window of time. */
@Component
public final class Limits {
  private final Database database;
  private final Clock clock;
  private final Digester keys;

  Limits(Database database, Clock clock, RootKey root) {
    this.database = database;
    this.clock = clock;
    this.keys = root.digester("limits");
  }

  /** Counts one more. If that is too many, returns when the window ends. */
  public Optional<Instant> exceeded(String key, int most, Duration window) {
    Instant now = clock.instant();
    Quota quota = count(key, most, window, now);
    return quota.used() > most ? Optional.of(now.plus(quota.untilReset())) : Optional.empty();
  }

  /** Counts one more, and tells how much is left. */
  public Quota count(String key, int most, Duration window) {
    return count(key, most, window, clock.instant());
  }

  /**
   * Whether this is the first time, among all nodes, for something that is good until {@code end}.
   */
  public boolean isFirstUse(String key, Instant end) {
    // Kept somewhat longer, for nodes whose clock is behind.
    return database.update(
            "insert into limits values (?, 1, ?) on conflict do nothing",
            keys.text(key),
            end.plus(Duration.ofMinutes(2)))
        == 1;
  }

  /** Whether {@link #isFirstUse} has been asked about it. */
  public boolean wasUsed(String key) {
    return database.exists("select from limits where key = ?", keys.text(key));
  }

  public void takeBack(String key) {
    database.update(
        "update limits set count = count - 1 where key = ? and count > 0", keys.text(key));
  }

  @Bean
  static Expiring expiringLimits() {
    return new Expiring(List.of("limits"));
  }

  private Quota count(String key, int most, Duration window, Instant now) {
    return database
        .find(
            """
            insert into limits as old values (?, 1, ?) on conflict (key) do update set
              count = case when old.expires_at > ? then least(old.count, ?) + 1 else 1 end,
              expires_at = case when old.expires_at > ? then old.expires_at else excluded.expires_at end
            returning *
            """,
            row ->
                new Quota(
                    most,
                    row.number("count"),
                    window,
                    Duration.between(now, row.time("expires_at"))),
            keys.text(key),
            now.plus(window),
            now,
            most,
            now)
        .orElseThrow();
  }
}
