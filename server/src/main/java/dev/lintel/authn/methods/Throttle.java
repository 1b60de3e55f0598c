package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Counts failed sign-ins, per name and per address, and pauses those that fail too often. */
@Component
final class Throttle {
  /** How long a name's failures are remembered after the last one. */
  private static final Duration MEMORY = Duration.ofDays(1);

  /**
   * The keys under which one attempt counts. A known browser has its own counter for the name and
   * is not held up by its address, so no stranger can keep its person out.
   */
  record Counters(String name, String address, boolean knownBrowser) {}

  private record Count(int failures, Instant expiresAt) {}

  private final Database database;
  private final Clock clock;
  private final Settings settings;
  private final Digester keys;

  Throttle(Database database, Clock clock, Settings settings, RootKey root) {
    this.database = database;
    this.clock = clock;
    this.settings = settings;
    this.keys = root.digester("sign-in failures");
  }

  Counters counters(String name, Optional<String> knownBrowser) {
    String address = IpAddresses.subscriber(requireNonNull(Origin.current().address()));
    return new Counters(
        keys.text("name " + knownBrowser.orElse("-") + " " + name),
        keys.text("address " + address),
        knownBrowser.isPresent());
  }

  /**
   * Only someone who has passed the first factor gets here, so the address does not hold them up.
   */
  Counters secondFactorCounters(String guesser) {
    return new Counters(
        keys.text("second factor " + guesser), counters("", Optional.empty()).address(), true);
  }

  Optional<Instant> pausedUntil(Counters counters) {
    return database.find(
        """
        select paused_until from signin_failures where key in (?, ?) and paused_until > ?
        order by paused_until desc
        """,
        row -> row.time("paused_until"),
        counters.name(),
        counters.knownBrowser() ? counters.name() : counters.address(),
        clock.instant());
  }

  /** Holds the counters until the transaction ends, and tells whether they are paused by now. */
  Optional<Instant> lockAndGetPause(Counters counters) {
    database.lock(counters.name());
    database.lock(counters.address());
    return pausedUntil(counters);
  }

  /**
   * Counts a failure, in the transaction of {@link #lockAndGetPause}. Returns the pause that
   * follows.
   */
  Optional<Instant> fail(Counters counters) {
    Instant now = clock.instant();
    int failures = count(counters.name()).map(Count::failures).orElse(0) + 1;
    int beyond = failures - settings.get(Setting.SIGNIN_FAILURES);
    store(counters.name(), failures, beyond < 0 ? null : now.plus(pause(beyond)), now.plus(MEMORY));

    Count window =
        count(counters.address())
            .orElse(new Count(0, now.plus(settings.get(Setting.ADDRESS_WINDOW))));
    boolean full = window.failures() + 1 >= settings.get(Setting.ADDRESS_FAILURES);
    store(
        counters.address(),
        window.failures() + 1,
        full ? window.expiresAt() : null,
        window.expiresAt());
    return pausedUntil(counters);
  }

  void succeed(Counters counters) {
    database.update("delete from signin_failures where key = ?", counters.name());
  }

  @Bean
  static Expiring expiringFailures() {
    return new Expiring(List.of("signin_failures"));
  }

  /** Doubles with each failure beyond the limit. */
  private Duration pause(int beyond) {
    Duration pause = settings.get(Setting.SIGNIN_PAUSE).multipliedBy(1L << Math.min(beyond, 20));
    return Collections.min(List.of(pause, settings.get(Setting.SIGNIN_MAX_PAUSE)));
  }

  private Optional<Count> count(String key) {
    return database.find(
        "select * from signin_failures where key = ? and expires_at > ?",
        row -> new Count(row.number("failures"), row.time("expires_at")),
        key,
        clock.instant());
  }

  private void store(String key, int failures, @Nullable Instant pausedUntil, Instant expiresAt) {
    database.update(
        """
        insert into signin_failures values (?, ?, ?, ?)
        on conflict (key) do update set failures = excluded.failures,
          paused_until = excluded.paused_until, expires_at = excluded.expires_at
        """,
        key,
        failures,
        pausedUntil,
        expiresAt);
  }
}
