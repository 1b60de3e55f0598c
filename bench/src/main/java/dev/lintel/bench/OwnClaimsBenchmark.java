package dev.lintel.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * What five own claims add to a refresh. The difference is smaller than a machine's drift, so the
 * two clients take short turns.
 */
final class OwnClaimsBenchmark {
  private static final Duration TURN = Duration.ofMillis(500);

  /** One client's connections, and what they have cost so far. */
  private final class Side {
    private final Load load;
    private double millis;
    private double databaseMillis;
    private long operations;

    Side(Load load, Workload workload, Provider.Client client, Endpoints endpoints) {
      this.load = load;
      for (int number = 0; number < plan.connections; number++) {
        Provider.Person person = server.person(number);
        load.add(
            endpoints.token(), http -> workload.prepare(new App(http, endpoints, client), person));
      }
    }

    void measureTurn() throws IOException, InterruptedException {
      CpuTime before = CpuTime.of(server);
      operations += load.run(TURN).operations();
      CpuTime spent = CpuTime.of(server).since(before);
      millis += spent.millis();
      databaseMillis += spent.database().map(time -> time.toNanos() / 1e6).orElse(Double.NaN);
    }

    String cells() {
      return String.format(Locale.ROOT, "%.3f | %.3f", cost(), databaseMillis / operations);
    }

    double cost() {
      return millis / operations;
    }
  }

  private final LintelServer server;
  private final Plan plan;

  OwnClaimsBenchmark(LintelServer server, Plan plan) {
    this.server = server;
    this.plan = plan;
  }

  String run() throws IOException, InterruptedException {
    Endpoints endpoints = Endpoints.discover(server.issuer());
    StringBuilder text =
        new StringBuilder(
            "| Workload | Without, CPU ms | Of that, database | With five own claims | Of that, database | Added |\n|---|--:|--:|--:|--:|--:|\n");
    for (Workload workload : List.of(Workload.REFRESH_RS256, Workload.REFRESH_ES256)) {
      System.err.println("Measuring " + workload);
      try (Load first = new Load("without own claims");
          Load second = new Load("with own claims")) {
        Side without = new Side(first, workload, server.client(workload.algorithm()), endpoints);
        Side with =
            new Side(second, workload, server.withOwnClaims(workload.algorithm()), endpoints);
        for (int turn = 0; turn < plan.warmUp; turn++) {
          first.run(TURN);
          second.run(TURN);
        }
        for (int turn = 0; turn < 2 * plan.measure; turn++) {
          without.measureTurn();
          with.measureTurn();
        }
        text.append(
            String.format(
                Locale.ROOT,
                "| %s | %s | %s | %.1f%% |%n",
                workload,
                without.cells(),
                with.cells(),
                100 * (with.cost() / without.cost() - 1)));
      }
    }
    return text.toString();
  }
}
