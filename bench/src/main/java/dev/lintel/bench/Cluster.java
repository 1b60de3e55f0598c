package dev.lintel.bench;

import static java.util.Objects.requireNonNull;

import dev.lintel.standins.Ports;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Two nodes behind nginx, under an issuer with a path. Neither has schema rights once it is
 * migrated, and the second reaches PostgreSQL through PgBouncer.
 */
final class Cluster {
  /** Requests with it go to the nodes strictly in turn, whatever other requests there are. */
  static final String IN_TURN = "X-In-Turn";

  private static final String NGINX =
      """
      daemon off; master_process off; pid nginx.pid;
      events { worker_connections 4096; }
      http {
        access_log off;
        client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path f; uwsgi_temp_path u; scgi_temp_path s;
        upstream both  { server 127.0.0.1:%2$s max_fails=0; server 127.0.0.1:%3$s max_fails=0; keepalive 32; }
        upstream turns { server 127.0.0.1:%2$s; server 127.0.0.1:%3$s; }
        server {
          listen 127.0.0.1:%1$s backlog=2048;
          location /id/ {
            set $nodes both;
            if ($http_x_in_turn) { set $nodes turns; }
            if (-f %4$s/0.out) { set $nodes 127.0.0.1:%3$s; }
            if (-f %4$s/1.out) { set $nodes 127.0.0.1:%2$s; }
            proxy_pass http://$nodes;
            proxy_http_version 1.1;
            proxy_set_header Connection "";
            proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
            add_header X-Node $upstream_addr always;
          }
        }
      }
      """;

  private static final String PGBOUNCER =
      """
      [databases]
      * = host=127.0.0.1 port=%s
      [pgbouncer]
      listen_addr = 127.0.0.1
      listen_port = %s
      unix_socket_dir =
      pool_mode = transaction
      default_pool_size = 5
      server_login_retry = 1
      auth_type = scram-sha-256
      auth_file = %s
      """;

  final Postgres postgres;
  final Installation installation;
  final URI issuer;
  final List<Integer> ports = List.of(Ports.next(), Ports.next());
  private final int poolerPort = Ports.next();
  private final Map<Integer, Program> nodes = new HashMap<>();
  private final Path proxy;

  Cluster(Workspace workspace, int people) throws IOException {
    int front = Ports.next();
    this.issuer = URI.create("http://localhost:" + front + "/id");
    this.postgres = Postgres.installed(workspace);
    this.installation =
        new Installation(
            workspace,
            postgres,
            issuer,
            people,
            Map.of(
                "LINTEL_TRUSTED_PROXIES",
                "127.0.0.1",
                "LINTEL_PRIVATE_NETWORKS",
                "127.0.0.1",
                // A refresh whose answer the crash took is tried again, however long recovery
                // takes.
                "LINTEL_REFRESH_TOKEN_GRACE",
                "5m",
                "LINTEL_KEY_SET_MAX_AGE",
                "1s"));
    this.proxy = workspace.folder.resolve("nginx");
    Path config =
        workspace.write(
            proxy.resolve("nginx.conf"), NGINX.formatted(front, ports.get(0), ports.get(1), proxy));
    workspace.start(
        "nginx",
        Map.of(),
        List.of("nginx", "-p", proxy.toString(), "-e", "stderr", "-c", config.toString()));

    Path pooler = workspace.folder.resolve("pgbouncer");
    Path users =
        workspace.write(
            pooler.resolve("users"),
            "\"%s\" \"%s\"\n".formatted(Postgres.RUNTIME, postgres.password));
    Path file =
        workspace.write(
            pooler.resolve("pgbouncer.ini"), PGBOUNCER.formatted(postgres.port, poolerPort, users));
    workspace.start(
        "PgBouncer", Map.of(), workspace.unprivileged(pooler, "pgbouncer", file.toString()));
  }

  Program node(int number) {
    return requireNonNull(nodes.get(number));
  }

  /** It is not ready yet. */
  void launch(int number, boolean migrating) throws IOException {
    Map<String, String> changes =
        new HashMap<>(
            migrating
                ? Map.of()
                : Map.of("LINTEL_DATABASE_OWNER_URL", "", "LINTEL_MIGRATE", "false"));
    if (number == 1) {
      changes.put(
          "LINTEL_DATABASE_URL",
          postgres
                  .url(Postgres.RUNTIME, Installation.DATABASE)
                  .replace(":" + postgres.port + "/", ":" + poolerPort + "/")
              + "?prepareThreshold=0");
    }
    nodes.put(number, installation.serve(ports.get(number), changes));
  }

  void awaitReady(int number) {
    node(number).awaitAnswer(Installation.readiness(ports.get(number)));
  }

  void start(int number) throws IOException {
    launch(number, false);
    awaitReady(number);
  }

  /**
   * As an orchestrator does it: out of the balancer, then the signal, and back in once it is ready.
   */
  void restart(int number) throws IOException {
    Path out = Files.createFile(proxy.resolve(number + ".out"));
    Waiting.pause(Duration.ofMillis(200));
    node(number).stop();
    start(number);
    Files.delete(out);
  }

  /** A route on one node, past the proxy. */
  URI at(int number, String route) {
    return URI.create("http://127.0.0.1:" + ports.get(number) + route);
  }

  App app(Connection http, Endpoints endpoints) {
    return new App(http, endpoints, installation.manifest.client(Provider.Algorithm.RS256));
  }
}
