package dev.lintel.bench;

import dev.lintel.standins.Ports;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;

/** {@code ./lintel serve} with its default settings, on a PostgreSQL of its own. */
final class LintelServer implements Provider {
  final Postgres postgres;
  private final int port = Ports.next();
  private final Installation installation;
  private final String description;
  private Program process;

  LintelServer(Workspace workspace, int people, Map<String, String> settings) throws IOException {
    this.postgres = Postgres.packaged(workspace);
    this.installation = new Installation(workspace, postgres, issuer(), people, settings);
    String options = System.getenv().getOrDefault("LINTEL_JAVA_OPTIONS", "");
    // On a file system in memory, a durable commit would cost next to nothing.
    this.description =
        "`lintel serve`, keys %s, PostgreSQL %s on %s%s"
            .formatted(
                settings.getOrDefault("LINTEL_KEY_MODE", "local"),
                postgres.release(),
                Files.getFileStore(workspace.folder).type(),
                options.isBlank() ? "" : ", Java options `" + options + "`");
    this.process = installation.serve(port, Map.of()).awaitAnswer(Installation.readiness(port));
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public URI issuer() {
    return URI.create("http://localhost:" + port);
  }

  @Override
  public Client client(Algorithm algorithm) {
    return installation.manifest.client(algorithm);
  }

  @Override
  public Person person(int connection) {
    return installation.manifest.person(connection);
  }

  @Override
  public ProcessHandle server() {
    return process.handle();
  }

  @Override
  public ProcessHandle database() {
    return postgres.handle();
  }

  @Override
  public Duration restart() throws IOException {
    process.stop();
    long start = System.nanoTime();
    process = installation.serve(port, Map.of()).awaitAnswer(Installation.readiness(port));
    return Waiting.since(start);
  }

  @Override
  public void close() {
    process.stop();
    postgres.stop();
  }

  Client withOwnClaims(Algorithm algorithm) {
    return installation.manifest.withOwnClaims(algorithm);
  }

  Map<String, String> adminCredentials() {
    return installation.manifest.adminCredentials();
  }

  /** It ends in the state that autovacuum would bring about. */
  void fill(String sql) {
    System.err.println("Filling the database");
    postgres.execute(Installation.DATABASE, sql, "vacuum analyze", "checkpoint");
  }
}
