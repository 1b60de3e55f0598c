package dev.lintel.app.embedded;

import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.base.input.OperatorError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.springframework.util.FileSystemUtils;

/** A durable PostgreSQL on loopback that wants a password from its first moment. */
public final class EmbeddedPostgres implements AutoCloseable {
  private static final String SUPERUSER = "postgres";

  private final Path folder;
  private final Path data;
  private final String password;
  private final Programs programs;
  private final int port;
  private final Process watchdog;

  /** Starts the server in {@code folder}, which no other process may be using. */
  public EmbeddedPostgres(Path folder, String password) throws IOException {
    this.folder = Files.createDirectories(folder).toRealPath();
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    this.data = this.folder.resolve("data");
    this.password = password;
    this.programs = new Programs(Binaries.unpack(this.folder), this.folder);
    if (!Files.isDirectory(data)) {
      initialise();
    }
    clearLeftovers();
    this.watchdog = programs.runOnExit("pg_ctl", "stop", "-m", "fast", "-D", data.toString());
    this.port = start();
  }

  public String url(String role, String rolePassword, String database) {
    return url(port, role, rolePassword, database);
  }

  static String url(int port, String role, String rolePassword, String database) {
    return "postgres://%s:%s@127.0.0.1:%d/%s".formatted(role, rolePassword, port, database);
  }

  /** The port of the server that runs in {@code folder}, if one does. */
  static Optional<Integer> runningPort(Path folder) throws IOException {
    Path pidFile = folder.resolve("data/postmaster.pid");
    return Files.exists(pidFile)
        ? Files.readAllLines(pidFile).stream().skip(3).findFirst().map(Integer::valueOf)
        : Optional.empty();
  }

  /** Makes a database and the two roles that use it, as far as they do not exist. */
  public void provide(
      String database, String owner, String runtime, UnaryOperator<String> passwords) {
    try (Connection connection = DatabaseUrl.parse(url(SUPERUSER, password, "postgres")).connect();
        Statement sql = connection.createStatement()) {
      for (String role : List.of(owner, runtime)) {
        if (!has(sql, "pg_roles where rolname = '" + role + "'")) {
          sql.execute("create role %s login password '%s'".formatted(role, passwords.apply(role)));
        }
      }
      if (!has(sql, "pg_database where datname = '" + database + "'")) {
        sql.execute("create database %s owner %s".formatted(database, owner));
      }
    } catch (SQLException e) {
      throw new OperatorError("Cannot set up the embedded database: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    try {
      watchdog.destroyForcibly();
      stop();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void initialise() throws IOException {
    Path partial = folder.resolve("initialising");
    Path passwordFile = folder.resolve("password");
    FileSystemUtils.deleteRecursively(partial);
    Files.writeString(passwordFile, password);
    try {
      programs
          .run(
              "initdb",
              "--pgdata=" + partial,
              "--username=" + SUPERUSER,
              "--pwfile=" + passwordFile,
              "--auth=scram-sha-256",
              "--encoding=UTF8",
              "--locale=C",
              "--locale-provider=builtin",
              "--builtin-locale=C.UTF-8")
          .ifPresent(this::fail);
    } finally {
      Files.delete(passwordFile);
    }
    Files.move(partial, data, StandardCopyOption.ATOMIC_MOVE);
  }

  /** After {@code kill -9}: a server that is still running, or a lock file that names none. */
  private void clearLeftovers() throws IOException {
    if (recordedServer().isPresent()) {
      stop();
    }
    if (recordedServer().isEmpty()) {
      Files.deleteIfExists(data.resolve("postmaster.pid"));
    }
  }

  /** Tries again if the port was taken meanwhile, or a killed server's children are still going. */
  private int start() throws IOException {
    Path log = folder.resolve("postgres.log");
    for (int attempt = 1; ; attempt++) {
      int free = freePort();
      String options =
          "-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=on"
                  .formatted(free)
              + " -c synchronous_commit=on -c max_connections=200 -c jit=off";
      Optional<String> failure =
          programs.run(
              "pg_ctl", "start", "-w", "-D", data.toString(), "-l", log.toString(), "-o", options);
      if (failure.isEmpty()) {
        return free;
      } else if (attempt == 10) {
        fail("see " + log);
      }
    }
  }

  private void stop() throws IOException {
    Optional<String> unused =
        programs.run("pg_ctl", "stop", "-w", "-m", "fast", "-D", data.toString());
  }

  /** The process in the lock file, unless its number has passed to some other program. */
  private Optional<ProcessHandle> recordedServer() throws IOException {
    Path pidFile = data.resolve("postmaster.pid");
    if (!Files.exists(pidFile)) {
      return Optional.empty();
    }
    return Files.readAllLines(pidFile).stream()
        .findFirst()
        .filter(pid -> pid.matches("\\d+"))
        .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
        .filter(process -> process.info().commandLine().orElse("").contains("-D " + data));
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static boolean has(Statement sql, String source) throws SQLException {
    try (ResultSet rows = sql.executeQuery("select from " + source)) {
      return rows.next();
    }
  }

  private void fail(String cause) {
    throw new OperatorError(
        "The embedded PostgreSQL in %s did not start: %s"
            .formatted(folder, cause.replace('\n', ' ')));
  }
}
