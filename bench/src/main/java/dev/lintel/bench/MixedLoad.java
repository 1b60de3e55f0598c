package dev.lintel.bench;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * A steady rate of all kinds of request. Each is timed from when it was due, so a stall counts
 * against every request that it holds up.
 */
final class MixedLoad implements Closeable {
  static final int RATE = 1000;

  private static final int CONNECTIONS = 50;

  /**
   * With how many of twenty requests it has. Each revocation takes back a token that was just
   * issued.
   */
  enum Kind {
    TOKEN(6),
    REFRESH(3),
    INTROSPECTION(7),
    KEY_SET(2),
    REVOCATION(2);

    private final int share;

    Kind(int share) {
      this.share = share;
    }
  }

  private final List<Connection> connections = new ArrayList<>();
  private final List<Caller> callers = new ArrayList<>();

  MixedLoad(Provider provider, int people) throws IOException {
    Endpoints endpoints = Endpoints.discover(provider.issuer());
    for (int number = 0; number < CONNECTIONS; number++) {
      connections.add(new Connection(endpoints.token()));
      App app =
          new App(connections.get(number), endpoints, provider.client(Provider.Algorithm.RS256));
      callers.add(new Caller(app, app.signIn(provider.person(number % people)), number));
    }
  }

  /** A table of the latencies, for as long as the condition holds. */
  String run(BooleanSupplier goOn) throws InterruptedException {
    Map<Kind, Histogram> latencies = new EnumMap<>(Kind.class);
    Stream.of(Kind.values()).forEach(kind -> latencies.put(kind, new ConcurrentHistogram(3)));
    long start = System.nanoTime();
    Load.together(
        "The mixed load",
        callers.stream()
            .<Callable<Boolean>>map(caller -> () -> caller.run(start, goOn, latencies))
            .toList());
    double seconds = Waiting.since(start).toMillis() / 1e3;
    StringBuilder table =
        new StringBuilder("| Request | Per second | p95 ms | Slowest ms |\n|---|--:|--:|--:|\n");
    latencies.forEach(
        (kind, times) ->
            table.append(
                String.format(
                    Locale.ROOT,
                    "| %s | %.0f | %.1f | %.0f |%n",
                    kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    times.getTotalCount() / seconds,
                    times.getValueAtPercentile(95) / 1e3,
                    times.getMaxValue() / 1e3)));
    return table.toString();
  }

  String run(Duration duration) throws InterruptedException {
    long start = System.nanoTime();
    return run(() -> Waiting.since(start).compareTo(duration) < 0);
  }

  @Override
  public void close() throws IOException {
    for (Connection connection : connections) {
      connection.close();
    }
  }

  private static final class Caller {
    private final List<Kind> turns = new ArrayList<>();
    private final Deque<String> machineTokens = new ArrayDeque<>();
    private final App app;
    private final int number;
    private App.Tokens tokens;

    Caller(App app, App.Tokens tokens, int number) throws IOException {
      this.app = app;
      this.tokens = tokens;
      this.number = number;
      Stream.of(Kind.values()).forEach(kind -> turns.addAll(Collections.nCopies(kind.share, kind)));
      Collections.shuffle(turns, new Random(number));
      for (int i = 0; i < 20; i++) {
        machineTokens.add(app.machineToken());
      }
    }

    boolean run(long start, BooleanSupplier goOn, Map<Kind, Histogram> latencies)
        throws IOException {
      for (int turn = 0; goOn.getAsBoolean(); turn++) {
        long due = start + ((long) turn * CONNECTIONS + number) * 1_000_000_000L / RATE;
        Waiting.pause(Duration.ofNanos(due - System.nanoTime()));
        Kind kind = turns.get(turn % turns.size());
        switch (kind) {
          case TOKEN -> machineTokens.push(app.machineToken());
          case REFRESH -> tokens = app.refresh(tokens.refresh());
          case INTROSPECTION -> app.introspect(tokens.access());
          case KEY_SET -> app.keySet();
          case REVOCATION -> app.revoke(machineTokens.pop());
        }
        requireNonNull(latencies.get(kind))
            .recordValue(Math.max(0, System.nanoTime() - due) / 1000);
        if (machineTokens.size() > 40) {
          machineTokens.removeLast();
        }
      }
      return true;
    }
  }
}
