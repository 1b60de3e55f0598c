package dev.lintel.bench;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;

/**
 * People picked at random from a {@link Population}, who have signed in. A token cannot be made
 * from outside, so refreshes and introspections go round these.
 */
final class Sample implements Closeable {
  private static final int SIZE = 1000;

  private final LintelServer server;
  private final int people;
  private final List<Connection> connections = new ArrayList<>();
  private final List<Visitors> visitors;

  Sample(LintelServer server, int people, int connectionCount)
      throws IOException, InterruptedException {
    this.server = server;
    this.people = people;
    System.err.println("Signing in a sample of " + people);
    Endpoints endpoints = Endpoints.discover(server.issuer());
    List<Callable<Visitors>> signingIn = new ArrayList<>();
    for (int number = 0; number < connectionCount; number++) {
      Connection http = new Connection(server.issuer());
      connections.add(http);
      App app = new App(http, endpoints, server.client(Provider.Algorithm.RS256));
      Random random = new Random(number);
      signingIn.add(() -> new Visitors(app, random, SIZE / connectionCount));
    }
    this.visitors = Load.together("Signing the sample in", signingIn);
  }

  Load load(Workload workload) {
    Load load = new Load(workload.toString());
    visitors.forEach(each -> load.add(server.issuer(), unused -> () -> each.perform(workload)));
    return load;
  }

  CpuTime cpuTime() throws IOException {
    return CpuTime.of(server);
  }

  @Override
  public void close() throws IOException {
    for (Connection connection : connections) {
      connection.close();
    }
  }

  /** Those on one connection. */
  private final class Visitors {
    private final List<App.Tokens> tokens = new ArrayList<>();
    private final App app;
    private final Random random;

    Visitors(App app, Random random, int count) throws IOException {
      this.app = app;
      this.random = random;
      while (tokens.size() < count) {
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
