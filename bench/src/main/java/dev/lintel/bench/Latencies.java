package dev.lintel.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Measures calls to the admin API, each as one line of a table. */
final class Latencies {
  private final LintelServer server;
  private final Plan plan;

  Latencies(LintelServer server, Plan plan) {
    this.server = server;
    this.plan = plan;
  }

  List<String> heading(String flag) {
    return new ArrayList<>(
        List.of(
            "- Machine: " + Machine.description(),
            "- Server: " + server.description(),
            "- Flags: `%s --warm-up %s --measure %s --connections %s`"
                .formatted(flag, plan.warmUp, plan.measure, plan.connections),
            "",
            "| Workload | Operations/s | p95 ms |",
            "|---|--:|--:|"));
  }

  String measure(String name, Function<AdminApi, Load.Operation> operation)
      throws IOException, InterruptedException {
    System.err.println("Measuring " + name);
    try (Load load = new Load(name)) {
      for (int number = 0; number < plan.connections; number++) {
        long seed = number;
        load.add(
            server.issuer(),
            http -> operation.apply(new AdminApi(http, server.issuer(), token(http), seed)));
      }
      load.run(Duration.ofSeconds(plan.warmUp));
      Load.Result result = load.run(plan.window());
      return String.format(
          Locale.ROOT,
          "| %s | %,.0f | %.1f |",
          name,
          result.operations() * 1e9 / result.elapsed().toNanos(),
          result.p95().toNanos() / 1e6);
    }
  }

  String token(Connection http) throws IOException {
    return http.post(
            Endpoints.discover(server.issuer()).token(), Map.of(), server.adminCredentials())
        .json()
        .text("access_token");
  }
}
