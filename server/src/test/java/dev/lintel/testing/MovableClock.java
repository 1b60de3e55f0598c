package dev.lintel.testing;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** Stands still until a test moves it, so that limits can be probed to the second. */
public final class MovableClock extends Clock {
  private volatile Instant now = realNow();

  public synchronized void advance(Duration time) {
    now = now.plus(time);
  }

  public void advanceSeconds(long seconds) {
    advance(Duration.ofSeconds(seconds));
  }

  public synchronized void reset() {
    now = realNow();
  }

  @Override
  public Instant instant() {
    return now;
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    return Clock.fixed(now, zone);
  }

  private static Instant realNow() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }
}
