package dev.lintel.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * How costs grow with a {@link Population}, and then a purge, decisions, lists and an import on all
 * of it.
 */
final class ScaleBenchmark {
  private static final int IMPORTED = 100_000;
  private static final int PURGED = 100_000;

  private final LintelServer server;
  private final Plan plan;
  private final Latencies latencies;

  ScaleBenchmark(LintelServer server, Plan plan) {
    this.server = server;
    this.plan = plan;
    this.latencies = new Latencies(server, plan);
  }

  String run() throws IOException, InterruptedException {
    String grown = growth();
    String purge = purge();

    List<String> lines = latencies.heading("--scale");
    lines.add(latencies.measure("decision", api -> api::decision));
    lines.add(latencies.measure("page of members", api -> api::memberPage));
    for (String list : List.of("members", "invitations")) {
      lines.add(latencies.measure("search of " + list, api -> () -> api.search(list)));
    }
    lines.add(latencies.measure("search of users", api -> api::userSearch));
    lines.add(
        latencies.measure(
            "search of tenants",
            api ->
                () ->
                    api.list(
                        random ->
                            "/tenants?q=t" + (100 + random.nextInt(Population.TENANTS - 100)))));
    System.err.println("Importing");
    try (Connection http = new Connection(server.issuer())) {
      Duration took =
          new AdminApi(http, server.issuer(), latencies.token(http), 0)
              .importPeople("t1", IMPORTED);
      lines.add(
          String.format(
              Locale.ROOT, "%n- Import of %,d rows: %.1f s%n", IMPORTED, took.toMillis() / 1e3));
    }
    return String.join("\n", lines) + "\n" + grown + "\n" + purge;
  }

  private String growth() throws IOException, InterruptedException {
    server.fill(Population.of(Population.PEOPLE));
    try (Workspace workspace = new Workspace();
        LintelServer small = new LintelServer(workspace, plan.connections, Map.of())) {
      small.fill(Population.of(Population.PEOPLE / 10));
      try (Sample few = new Sample(small, Population.PEOPLE / 10, plan.connections);
          Sample many = new Sample(server, Population.PEOPLE, plan.connections)) {
        return new Growth(few, many, plan).run();
      }
    }
  }

  /** From when the job is first seen at work. The mixed load runs for just that time. */
  private String purge() throws IOException, InterruptedException {
    System.err.println("Purging");
    try (MixedLoad load = new MixedLoad(server, plan.connections)) {
      load.run(Duration.ofSeconds(plan.warmUp));
      server.postgres.execute(
          Installation.DATABASE,
          "update grants set expires_at = '2001-01-01' where id in (select id from grants where client_id = 'bench-es256' limit "
              + PURGED
              + ")");
      Waiting.until(
          "the purge starts",
          Duration.ofMinutes(2),
          () -> {
            Waiting.pause(Duration.ofMillis(100));
            return expired() < PURGED;
          });
      CompletableFuture<Duration> took =
          CompletableFuture.supplyAsync(
              () ->
                  Waiting.until(
                      "the purge ends",
                      Duration.ofMinutes(5),
                      () -> {
                        Waiting.pause(Duration.ofMillis(250));
                        return expired() == 0;
                      }));
      String table = load.run(() -> !took.isDone());
      return String.format(
          Locale.ROOT,
          "- Purge of %,d grants: %.1f s. Meanwhile:%n%n%s",
          PURGED,
          took.join().toMillis() / 1e3,
          table);
    }
  }

  private long expired() {
    return server.postgres.count(Installation.DATABASE, "grants where expires_at < '2002-01-01'");
  }
}
