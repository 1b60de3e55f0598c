package dev.lintel.bench;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waiting, always with an end. */
final class Waiting {
  private Waiting() {}

  /** Returns how long it took. */
  static Duration until(String what, Duration limit, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (since(start).compareTo(limit) > 0) {
        throw new Failure("Waited " + limit.toSeconds() + " seconds in vain until " + what + ".");
      }
      pause(Duration.ofMillis(20));
    }
    return since(start);
  }

  static void pause(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    while (end - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
  }

  static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}
