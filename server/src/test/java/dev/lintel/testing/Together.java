package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/** Races, and waiting for what happens in the background. */
public final class Together {
  private Together() {}

  /** Starts all calls at the same moment, each with its number. */
  public static <T> List<T> run(int count, IntFunction<T> call) {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    CyclicBarrier start = new CyclicBarrier(count);
    try {
      List<Future<T>> running = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        int number = i;
        running.add(
            threads.submit(
                () -> {
                  start.await();
                  return call.apply(number);
                }));
      }
      List<T> results = new ArrayList<>();
      for (Future<T> result : running) {
        results.add(result.get());
      }
      return results;
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    } finally {
      threads.shutdownNow();
    }
  }

  /** The limit is generous: it ends a test that would hang, and measures nothing. */
  public static void eventually(String what, BooleanSupplier condition) {
    Instant deadline = Instant.now().plusSeconds(90);
    for (int round = 1; !condition.getAsBoolean(); round++) {
      assertThat(Instant.now()).as("waiting until " + what).isBefore(deadline);
      // Several times, since one job may hand work to another. Not for ever, since a job may hang.
      if (round <= 10) {
        FrequentJobs.runNow();
      }
      LockSupport.parkNanos(Math.min(round * 15, 50) * 1_000_000L);
    }
  }
}
