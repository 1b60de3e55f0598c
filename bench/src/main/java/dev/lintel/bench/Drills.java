package dev.lintel.bench;

import java.io.IOException;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Faults, one after the other, on one {@link Cluster} under {@link Traffic}. The first broken
 * promise ends the run.
 */
final class Drills {
  private static final String DATABASE = Installation.DATABASE;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Workspace workspace;
  private final Cluster cluster;
  private final Duration each;
  private final Consumer<String> report;

  /**
   * Each overload lasts for {@code each}, and the outage a tenth of it. Under ten seconds, no time
   * is judged.
   */
  Drills(Workspace workspace, Duration each, Consumer<String> report) throws IOException {
    this.workspace = workspace;
    this.cluster = new Cluster(workspace, Overloads.PEOPLE);
    this.each = each;
    this.report = report;
  }

  void run() throws IOException, InterruptedException {
    report.accept(
        "Two nodes behind nginx at %s, one through PgBouncer, on PostgreSQL %s."
            .formatted(cluster.issuer.getPath(), cluster.postgres.release()));
    migrate();
    Endpoints endpoints = Endpoints.discover(cluster.issuer);
    Traffic traffic;
    try (Subscriber subscriber = new Subscriber();
        Connection http = new Connection(cluster.issuer)) {
      admin(http, endpoints)
          .create(
              "/webhooks",
              "{\"url\": \"" + subscriber.url() + "\", \"events\": [\"user.created\"]}");
      traffic = new Traffic(cluster, endpoints);
      try (traffic) {
        signInInTurn(endpoints);
        rotateAndRestart(endpoints, traffic);
        killNode(traffic);
        crashDatabase(endpoints, traffic);
      }
      account(endpoints, traffic, subscriber);
    }
    new Refusals(cluster, endpoints, report).run();
    new Overloads(cluster, endpoints, each, report).run();
    restore(endpoints, traffic);
  }

  /**
   * The kill comes at the worst moment: after a change, and before the row that says that it ran.
   */
  private void migrate() throws IOException {
    try (java.sql.Connection blocker = cluster.postgres.connect(DATABASE);
        Statement sql = blocker.createStatement()) {
      Program doomed = cluster.installation.start(Map.of(), "migrate");
      doomed.await(
          "has begun to migrate",
          () -> succeeds(sql, "select 1 / count(*) from databasechangelog"));
      blocker.setAutoCommit(false);
      sql.execute("lock databasechangelog in share mode");
      doomed.await(
          "waits to record a change",
          () -> cluster.postgres.count(DATABASE, "pg_locks where not granted") > 0);
      doomed.kill();
    } catch (SQLException e) {
      throw new Failure("Holding up the migration", e);
    }
    long done = cluster.postgres.count(DATABASE, "databasechangelog");
    cluster.launch(0, true);
    cluster.launch(1, true);
    cluster.awaitReady(0);
    cluster.awaitReady(1);
    report.accept(
        "A migration was killed after %s of %s changes. Two nodes then migrated at once, and both serve."
            .formatted(done, cluster.postgres.count(DATABASE, "databasechangelog")));
  }

  private void signInInTurn(Endpoints endpoints) throws IOException {
    List<String> nodes = new ArrayList<>();
    try (Connection http =
        new Connection(
            cluster.issuer,
            Map.of(Cluster.IN_TURN, "yes"),
            reply -> nodes.addAll(reply.headers("X-Node")))) {
      App app = cluster.app(http, endpoints);
      app.introspect(
          app.refresh(app.signIn(cluster.installation.manifest.person(0)).refresh()).access());
    }
    require(
        nodes.size() > 5
            && IntStream.range(1, nodes.size())
                .noneMatch(i -> nodes.get(i).equals(nodes.get(i - 1))),
        "The requests did not alternate: " + nodes);
    report.accept(
        "A sign-in, a refresh and an introspection changed node at each of their "
            + nodes.size()
            + " requests.");
  }

  private void rotateAndRestart(Endpoints endpoints, Traffic traffic) throws IOException {
    String signing = "select id from signing_keys where algorithm = 'RS256' and state = 'signing'";
    List<String> before = cluster.postgres.column(DATABASE, signing);
    try (Connection http = new Connection(cluster.issuer)) {
      admin(http, endpoints).order("/keys/rotate", "{\"algorithm\": \"RS256\"}");
    }
    Waiting.until(
        "the next key signs",
        PATIENCE,
        () -> !cluster.postgres.column(DATABASE, signing).equals(before));
    for (int number = 0; number < 2; number++) {
      traffic.awaitProgress();
      cluster.restart(number);
    }
    traffic.awaitProgress();
    require(traffic.failures.isEmpty(), "A request failed: " + traffic.failures.peek());
    report.accept(
        "A key rotation and a rolling restart failed no request, in "
            + traffic.refreshes
            + " rounds of refresh, revocation and a new account.");
  }

  private void killNode(Traffic traffic) throws IOException {
    cluster.node(0).kill();
    traffic.awaitProgress();
    cluster.start(0);
    traffic.awaitProgress();
    report.accept(
        "kill -9 of a node failed " + traffic.failures.size() + " requests that were under way.");
  }

  private void crashDatabase(Endpoints endpoints, Traffic traffic) throws IOException {
    cluster.postgres.crash();
    Duration noticed =
        Waiting.until(
            "both nodes say that they are not ready", PATIENCE, () -> bothAnswer("/readyz", 503));
    Duration slowest = Duration.ZERO;
    long start = System.nanoTime();
    try (Connection http = new Connection(cluster.issuer)) {
      App app = cluster.app(http, endpoints);
      String token = traffic.latestTokens().get(0).access();
      do {
        require(
            bothAnswer("/healthz", 200)
                && bothAnswer("/.well-known/jwks.json", 200)
                && bothAnswer("/readyz", 503),
            "A probe or the key set gave the wrong answer.");
        long asked = System.nanoTime();
        require(
            Failure.statusOf(() -> app.introspect(token)) == 503,
            "An introspection was not answered with 503.");
        slowest = Collections.max(List.of(slowest, Waiting.since(asked)));
        Waiting.pause(Duration.ofMillis(50));
      } while (Waiting.since(start).compareTo(each.dividedBy(10)) < 0);
    }
    cluster.postgres.start();
    require(
        each.toSeconds() < 10 || (noticed.toSeconds() < 5 && slowest.toSeconds() < 1),
        "The 503s were not quick: " + noticed + ", then " + slowest);
    Duration back =
        Waiting.until("both nodes are ready again", PATIENCE, () -> bothAnswer("/readyz", 200));
    traffic.awaitProgress();
    report.accept(
        "PostgreSQL crashed. /readyz was false after %s ms; /healthz and the key set went on; the slowest 503 took %s ms; both nodes were ready %s ms after it was back."
            .formatted(noticed.toMillis(), slowest.toMillis(), back.toMillis()));
  }

  private void account(Endpoints endpoints, Traffic traffic, Subscriber subscriber)
      throws IOException {
    requireKept(endpoints, traffic);
    // A delivery that the killed node had claimed would wait out its minute.
    cluster.postgres.execute(
        DATABASE, "update deliveries set next_attempt_at = now() where state = 'pending'");
    Waiting.until(
        "every account's event has arrived",
        PATIENCE,
        () -> subscriber.accounts.containsAll(traffic.accounts));
    report.accept(
        "Of %s refreshes, %s revocations and %s accounts with their events, none that was acknowledged is lost."
            .formatted(traffic.refreshes, traffic.revokedTokens.size(), traffic.accounts.size()));
  }

  private void restore(Endpoints endpoints, Traffic traffic) throws IOException {
    String dump = workspace.folder.resolve("lintel.dump").toString();
    cluster.postgres.tool("pg_dump", "--format=custom", "--file=" + dump, DATABASE);
    cluster.node(0).stop();
    cluster.node(1).stop();
    cluster.postgres.execute("postgres", "drop database " + DATABASE + " with (force)");
    cluster.postgres.create(DATABASE);
    cluster.postgres.tool("pg_restore", "--exit-on-error", "--dbname=" + DATABASE, dump);
    Program verification = cluster.installation.start(Map.of(), "audit", "verify");
    cluster.start(0);
    requireKept(endpoints, traffic);
    try (Connection http = new Connection(cluster.issuer)) {
      cluster.app(http, endpoints).signIn(cluster.installation.manifest.person(0));
    }
    verification.finish();
    report.accept(
        "After pg_dump, dropping the database and pg_restore, all of that still holds, a password works, and the audit trail verifies.");
  }

  private void requireKept(Endpoints endpoints, Traffic traffic) throws IOException {
    require(
        new HashSet<>(cluster.postgres.column(DATABASE, "select id from users"))
            .containsAll(traffic.accounts),
        "An account was lost.");
    try (Connection http = new Connection(cluster.issuer)) {
      App app = cluster.app(http, endpoints);
      for (App.Tokens tokens : traffic.latestTokens()) {
        app.introspect(tokens.refresh());
      }
      for (String token : traffic.revokedTokens) {
        require(!app.isActive(token), "A revoked token came back.");
      }
    }
  }

  private AdminApi admin(Connection http, Endpoints endpoints) throws IOException {
    return AdminApi.signedIn(
        http, endpoints, cluster.issuer, cluster.installation.manifest.adminCredentials());
  }

  private boolean bothAnswer(String route, int status) {
    return IntStream.range(0, 2)
        .parallel()
        .map(number -> Connection.status(cluster.at(number, route)))
        .allMatch(answer -> answer == status);
  }

  private static boolean succeeds(Statement sql, String query) {
    try {
      return sql.execute(query);
    } catch (SQLException e) {
      return false;
    }
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new Failure(otherwise);
    }
  }
}
