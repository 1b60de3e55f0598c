package dev.lintel.directory.users;

import dev.lintel.base.input.Problem;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Lets one hash per core run, since each holds 19 MiB, and only so many wait that a flood of
 * sign-ins leaves threads for token requests.
 */
final class HashQueue {
  private static final int MOST_WAITING = 64;

  private final int cores = Math.min(16, Runtime.getRuntime().availableProcessors());
  private final Semaphore running = new Semaphore(cores, true);
  private final Semaphore admitted = new Semaphore(cores + MOST_WAITING);

  <T> T run(Supplier<T> hashing) {
    if (!admitted.tryAcquire()) {
      throw Problem.unavailable("Too many people are signing in at once. Try again shortly.");
    }
    running.acquireUninterruptibly();
    try {
      return hashing.get();
    } finally {
      running.release();
      admitted.release();
    }
  }
}
