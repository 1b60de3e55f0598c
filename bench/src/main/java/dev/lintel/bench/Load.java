package dev.lintel.bench;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.HdrHistogram.Histogram;

/** A closed loop: each connection has a thread that repeats its operation without a pause. */
final class Load implements Closeable {
  /** Throws unless the answer is right. */
  interface Operation {
    void perform() throws IOException;
  }

  interface Preparation {
    Operation prepare(Connection http) throws IOException;
  }

  record Result(long operations, Duration elapsed, Duration p95) {}

  private static final int SIGNIFICANT_DIGITS = 3;

  private final String name;
  private final List<Connection> connections = new ArrayList<>();
  private final List<Operation> operations = new ArrayList<>();

  Load(String name) {
    this.name = name;
  }

  void add(URI server, Preparation preparation) {
    Connection http = new Connection(server);
    connections.add(http);
    try {
      operations.add(preparation.prepare(http));
    } catch (IOException | Failure e) {
      throw new Failure("Preparing " + name, e);
    }
  }

  /** Operations under way at the deadline are finished and counted. The first failure ends all. */
  Result run(Duration duration) throws InterruptedException {
    long start = System.nanoTime();
    Histogram latencies = new Histogram(SIGNIFICANT_DIGITS);
    together(
            name,
            operations.stream()
                .<Callable<Histogram>>map(
                    operation -> () -> repeat(operation, start + duration.toNanos()))
                .toList())
        .forEach(latencies::add);
    return new Result(
        latencies.getTotalCount(),
        Waiting.since(start),
        Duration.ofNanos(latencies.getValueAtPercentile(95)));
  }

  /** Each on a thread of its own. The results are in the order in which they come. */
  static <T> List<T> together(String name, List<Callable<T>> tasks) throws InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(tasks.size());
    try {
      CompletionService<T> finished = new ExecutorCompletionService<>(threads);
      for (Callable<T> task : tasks) {
        var unused = finished.submit(task);
      }
      List<T> results = new ArrayList<>();
      while (results.size() < tasks.size()) {
        results.add(finished.take().get());
      }
      return results;
    } catch (ExecutionException e) {
      throw new Failure(name, Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      threads.shutdownNow();
    }
  }

  @Override
  public void close() throws IOException {
    for (Connection connection : connections) {
      connection.close();
    }
  }

  private static Histogram repeat(Operation operation, long deadline) throws IOException {
    Histogram latencies = new Histogram(SIGNIFICANT_DIGITS);
    do {
      long start = System.nanoTime();
      operation.perform();
      latencies.recordValue(System.nanoTime() - start);
    } while (System.nanoTime() - deadline < 0 && !Thread.currentThread().isInterrupted());
    return latencies;
  }
}
