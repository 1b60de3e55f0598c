package dev.lintel.bench;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Apps and an administrator at work in the background. They keep all that was acknowledged, so that
 * it can be looked for after a fault.
 */
final class Traffic implements Closeable {
  private static final int WORKERS = 4;

  final Queue<String> revokedTokens = new ConcurrentLinkedQueue<>();
  final Queue<String> accounts = new ConcurrentLinkedQueue<>();
  final AtomicLong refreshes = new AtomicLong();

  /** No answer, or a 5xx. During some faults that is to be expected. */
  final Queue<String> failures = new ConcurrentLinkedQueue<>();

  /** Answers that are wrong whatever has happened. */
  private final Queue<String> wrong = new ConcurrentLinkedQueue<>();

  private final ExecutorService threads = Executors.newFixedThreadPool(WORKERS);
  private final List<Worker> workers = new ArrayList<>();
  private final Cluster cluster;
  private volatile boolean stopped;

  Traffic(Cluster cluster, Endpoints endpoints) throws IOException {
    this.cluster = cluster;
    for (int number = 0; number < WORKERS; number++) {
      workers.add(new Worker(endpoints, number));
    }
    workers.forEach(threads::execute);
  }

  /** Until each worker has done everything once more without a failure. */
  void awaitProgress() {
    List<Long> before = workers.stream().map(worker -> worker.rounds.get()).toList();
    Waiting.until(
        "the traffic gets through",
        Duration.ofMinutes(1),
        () -> {
          if (!wrong.isEmpty()) {
            throw new Failure(wrong.element());
          }
          return IntStream.range(0, WORKERS)
              .allMatch(number -> workers.get(number).rounds.get() > before.get(number) + 1);
        });
  }

  /** Once it is closed. */
  List<App.Tokens> latestTokens() {
    return workers.stream().map(worker -> worker.tokens).toList();
  }

  @Override
  public void close() {
    stopped = true;
    threads.shutdown();
    Waiting.until("the traffic has stopped", Duration.ofMinutes(1), threads::isTerminated);
  }

  private final class Worker implements Runnable {
    final AtomicLong rounds = new AtomicLong();
    private final Connection http = new Connection(cluster.issuer);
    private final App app;
    private final Endpoints endpoints;
    private volatile App.Tokens tokens;

    Worker(Endpoints endpoints, int number) throws IOException {
      this.endpoints = endpoints;
      this.app = cluster.app(http, endpoints);
      this.tokens = app.signIn(cluster.installation.manifest.person(number));
    }

    @Override
    public void run() {
      try (http) {
        while (!stopped) {
          attempt();
          Waiting.pause(Duration.ofMillis(100));
        }
      } catch (IOException e) {
        failures.add(e.toString());
      }
    }

    private void attempt() {
      try {
        round();
        rounds.incrementAndGet();
      } catch (IOException e) {
        failures.add(e.toString());
      } catch (Failure e) {
        (e.status() == 502 || e.status() == 503 ? failures : wrong).add(Failure.describe(e));
      }
    }

    /** If an acknowledged refresh were lost, its token would be refused here. */
    private void round() throws IOException {
      tokens = app.refresh(tokens.refresh());
      refreshes.incrementAndGet();
      app.introspect(tokens.access());
      app.revoke(tokens.access());
      revokedTokens.add(tokens.access());
      if (app.isActive(tokens.access())) {
        throw new Failure("A revoked token is active.");
      }
      accounts.add(
          AdminApi.signedIn(
                  http, endpoints, cluster.issuer, cluster.installation.manifest.adminCredentials())
              .create("/users", "{\"email\": \"" + UUID.randomUUID() + "@example.com\"}")
              .text("id"));
    }
  }
}
