package dev.lintel.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Decisions, lists and an import, on a large {@link Population}. */
final class ScaleBenchmark {
  private static final int IMPORTED = 100_000;

  private final LintelServer server;
  private final Latencies latencies;

  ScaleBenchmark(LintelServer server, Plan plan) {
    this.server = server;
    this.latencies = new Latencies(server, plan);
  }

  String run() throws IOException, InterruptedException {
    Population.fill(server.superuserUrl());
    List<String> lines = latencies.heading("--scale");
    lines.add(latencies.measure("decision", api -> api::decision));
    lines.add(latencies.measure("page of members", api -> api::memberPage));
    lines.add(latencies.measure("search of members", api -> api::memberSearch));
    lines.add(latencies.measure("search of users", api -> api::userSearch));

    lines.add(latencies.measure("search of tenants", api -> () -> api.list(random -> "/tenants?q=t" + (100 + random.nextInt(Population.TENANTS - 100)))));
System.err.println("Importing");
    try (Connection http = new Connection(server.issuer())) {
      Duration took =
          new AdminApi(http, server.issuer(), latencies.token(http), 0)
              .importPeople("t1", IMPORTED);
      lines.add(
          String.format(
              Locale.ROOT, "%n- Import of %,d rows: %.1f s", IMPORTED, took.toMillis() / 1e3));
    }
    return String.join("\n", lines) + "\n";
  }
}
