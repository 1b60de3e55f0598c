package dev.lintel.bench;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** More than the nodes can bear. Each request must get its answer, or 429 or 503. */
final class Overloads {
  static final int PEOPLE = 8;

  private static final int SIGN_INS_AT_ONCE = 400;
  private static final int FLOOD = 1000;

  private final Cluster cluster;
  private final Endpoints endpoints;
  private final Duration each;
  private final Consumer<String> report;

  Overloads(Cluster cluster, Endpoints endpoints, Duration each, Consumer<String> report) {
    this.cluster = cluster;
    this.endpoints = endpoints;
    this.each = each;
    this.report = report;
  }

  void run() throws IOException, InterruptedException {
    double bearable = capacity();
    long apart = (long) (1e9 / (5 * bearable));
    Map<Integer, Long> answers =
        offer(
            SIGN_INS_AT_ONCE,
            cluster.issuer,
            endpoints,
            apart,
            (app, number) -> app.signIn(cluster.installation.manifest.person(number % PEOPLE)));
    // A short burst fits into the queues.
    Drills.require(answers.size() > 1 || each.toSeconds() < 10, "None of the sign-ins was shed.");
    report.accept(
        String.format(
            Locale.ROOT,
            "Sign-ins at five times the %.0f a second that it bears, by status: %s.",
            bearable,
            answers));

    answers =
        offer(
            FLOOD,
            cluster.at(0, ""),
            new Endpoints(
                endpoints.authorization(),
                cluster.at(0, "/oauth2/token"),
                endpoints.introspection(),
                cluster.at(0, "/oauth2/revoke"),
                endpoints.keySet()),
            0,
            (app, number) -> app.revoke(app.machineToken()));
    Drills.require(answers.containsKey(503), "A flood was queued, and none of it shed.");
    report.accept(
        "%s connections to one node that get and revoke tokens without a pause, by status: %s. The nodes' memory peaked at %s MiB."
            .formatted(
                FLOOD,
                answers,
                IntStream.range(0, 2)
                    .mapToObj(
                        number ->
                            Machine.peakBytes(cluster.node(number).handle()).stream()
                                .mapToObj(bytes -> Long.toString(bytes >> 20))
                                .findFirst()
                                .orElse("n/a"))
                    .collect(Collectors.joining(" and "))));
    try (Connection http = new Connection(cluster.issuer)) {
      cluster.app(http, endpoints).signIn(cluster.installation.manifest.person(0));
    }
  }

  private double capacity() throws IOException, InterruptedException {
    try (Load load = new Load("Measuring what it bears")) {
      for (int number = 0; number < PEOPLE; number++) {
        Provider.Person person = cluster.installation.manifest.person(number);
        load.add(
            cluster.issuer, http -> Workload.SIGN_IN.prepare(cluster.app(http, endpoints), person));
      }
      load.run(each);
      Load.Result result = load.run(each.dividedBy(2));
      return result.operations() * 1e9 / result.elapsed().toNanos();
    }
  }

  /** One is due every {@code apart} nanoseconds, and starts as soon as a connection is free. */
  private Map<Integer, Long> offer(int connections, URI server, Endpoints at, long apart, Work work)
      throws InterruptedException {
    Map<Integer, Long> answers = new ConcurrentSkipListMap<>();
    AtomicLong next = new AtomicLong();
    AtomicLong begun = new AtomicLong();
    CyclicBarrier connected = new CyclicBarrier(connections, () -> begun.set(System.nanoTime()));
    Load.together(
        "The overload",
        IntStream.range(0, connections)
            .<Callable<Boolean>>mapToObj(
                number ->
                    () -> {
                      try (Connection http = new Connection(server)) {
                        App app = cluster.app(http, at);
                        http.get(URI.create(server + "/healthz"), Map.of());
                        connected.await();
                        long start = begun.get();
                        for (long due = next.getAndAdd(apart);
                            apart > 0 ? due < each.toNanos() : keepsFlooding(start, answers);
                            due = next.getAndAdd(apart)) {
                          Waiting.pause(Duration.ofNanos(start + due - System.nanoTime()));
                          answers.merge(
                              Failure.statusOf(() -> work.perform(app, number)), 1L, Long::sum);
                        }
                        return true;
                      }
                    })
            .toList());
    Drills.require(
        answers.containsKey(200) && Set.of(200, 429, 503).containsAll(answers.keySet()),
        "Under overload the answers were " + answers + ".");
    return answers;
  }

  /** On a slow machine, it takes a while until enough connections are at work to fill the queue. */
  private boolean keepsFlooding(long start, Map<Integer, Long> answers) {
    return Waiting.since(start).compareTo(answers.containsKey(503) ? each : each.plusSeconds(30))
        < 0;
  }

  private interface Work {
    void perform(App app, int number) throws IOException;
  }
}
