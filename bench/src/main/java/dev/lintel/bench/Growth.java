package dev.lintel.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an operation costs for people picked at random from a {@link Population}. */
final class Growth {
  private static final int SAMPLE = 1000;
  private static final List<Workload> WORKLOADS =
      List.of(
          Workload.REFRESH_RS256, Workload.INTROSPECTION, Workload.SIGN_IN, Workload.MACHINE_RS256);

  private final LintelServer server;
  private final Plan plan;

  Growth(LintelServer server, Plan plan) {
    this.server = server;
    this.plan = plan;
  }

  /**
   * A token cannot be made from outside, so refreshes and introspections go round a sample that has
   * signed in.
   */
  List<Measurement> measure(int people) throws IOException, InterruptedException {
    Endpoints endpoints = Endpoints.discover(server.issuer());
    List<Connection> connections =
        Stream.generate(() -> new Connection(server.issuer())).limit(plan.connections).toList();
    try {
      List<Visitors> visitors =
          Load.together(
              "Signing the sample in",
              IntStream.range(0, plan.connections)
                  .<Callable<Visitors>>mapToObj(
                      number ->
                          () ->
                              new Visitors(
                                  new App(
                                      connections.get(number),
                                      endpoints,
                                      server.client(Provider.Algorithm.RS256)),
                                  people,
                                  new Random(people + (long) number)))
                  .toList());
      List<Measurement> measurements = new ArrayList<>();
      for (Workload workload : WORKLOADS) {
        System.err.println("Measuring " + workload + " among " + people);
        try (Load load = new Load(workload.toString())) {
          visitors.forEach(
              each -> load.add(server.issuer(), unused -> () -> each.perform(workload)));
          load.run(Duration.ofSeconds(plan.warmUp));
          CpuTime before = CpuTime.of(server);
          Load.Result result = load.run(plan.window());
          measurements.add(new Measurement(workload, result, CpuTime.of(server).since(before)));
        }
      }
      return measurements;
    } finally {
      for (Connection connection : connections) {
        connection.close();
      }
    }
  }

  static String table(List<Measurement> small, List<Measurement> large) {
    StringBuilder table =
        new StringBuilder("| CPU ms per operation | A tenth | All | Change |\n|---|--:|--:|--:|\n");
    for (int i = 0; i < small.size(); i++) {
      double before = small.get(i).cost();
      double after = large.get(i).cost();
      table.append(
          String.format(
              Locale.ROOT,
              "| %s | %.3f | %.3f | %+.0f%% |%n",
              small.get(i).workload(),
              before,
              after,
              100 * (after / before - 1)));
    }
    return table.toString();
  }

  private final class Visitors {
    private final List<App.Tokens> tokens = new ArrayList<>();
    private final App app;
    private final int people;
    private final Random random;

    Visitors(App app, int people, Random random) throws IOException {
      this.app = app;
      this.people = people;
      this.random = random;
      while (tokens.size() < SAMPLE / plan.connections) {
        tokens.add(signIn());
      }
    }

    void perform(Workload workload) throws IOException {
      int any = random.nextInt(tokens.size());
      switch (workload) {
        case REFRESH_RS256 -> tokens.set(any, app.refresh(tokens.get(any).refresh()));
        case INTROSPECTION -> app.introspect(tokens.get(any).access());
        case SIGN_IN -> signIn();
        default -> app.machineToken();
      }
    }

    private App.Tokens signIn() throws IOException {
      int person = random.nextInt(people);
      return app.signIn(
          new Provider.Person(
              Population.emailOf(person),
              server.person(0).password(),
              Map.of("tenant", Population.tenantOf(person))));
    }
  }
}
