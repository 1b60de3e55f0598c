package dev.lintel.testing;

import dev.lintel.app.embedded.EmbeddedPostgres;
import dev.lintel.keys.Randoms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;
import org.testcontainers.utility.DockerImageName;

/**
 * The PostgreSQL that all tests in one JVM share: in a container if a container engine answers, and
 * the embedded one otherwise.
 */
final class TestPostgres {
  /** Of every role. */
  static final String PASSWORD = Randoms.token();

  /** An image's name, or "embedded" to use no container even if an engine answers. */
  private static final String IMAGE = System.getProperty("test.postgres", "postgres:18");

  private static final String ADDRESS =
      !IMAGE.equals("embedded") && engineAnswers() ? startContainer() : startEmbedded();

  private TestPostgres() {}

  static String url(String role, String database) {
    return "postgres://%s:%s@%s/%s".formatted(role, PASSWORD, ADDRESS, database);
  }

  /** Testcontainers' own search is slow and noisy, so it is asked only where an engine may be. */
  private static boolean engineAnswers() {
    String home = System.getProperty("user.home");
    boolean mayExist =
        System.getenv("DOCKER_HOST") != null
            || Stream.of(
                    "/var/run/docker.sock",
                    System.getenv("XDG_RUNTIME_DIR") + "/docker.sock",
                    home + "/.docker/run/docker.sock",
                    home + "/.docker/desktop/docker.sock",
                    home + "/.testcontainers.properties")
                .anyMatch(file -> Files.exists(Path.of(file)));
    return mayExist && DockerClientFactory.instance().isDockerAvailable();
  }

  /** Testcontainers removes the container when the JVM has ended. */
  private static String startContainer() {
    PostgreSQLContainer container =
        new PostgreSQLContainer(DockerImageName.parse(IMAGE).asCompatibleSubstituteFor("postgres"))
            .withUsername("postgres")
            .withPassword(PASSWORD)
            .withDatabaseName("postgres")
            .withCommand("postgres -c fsync=off -c max_connections=200 -c jit=off");
    container.start();
    return container.getHost().replace("localhost", "127.0.0.1")
        + ":"
        + container.getFirstMappedPort();
  }

  private static String startEmbedded() {
    try {
      Path folder = Scratch.folder();
      EmbeddedPostgres server = new EmbeddedPostgres(folder, PASSWORD);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(server, folder)));
      return "127.0.0.1:" + URI.create(server.url("postgres", PASSWORD, "postgres")).getPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** SIGQUIT ends PostgreSQL without first writing every test's database to the disk. */
  private static void discard(EmbeddedPostgres server, Path folder) {
    FrequentJobs.stopAll();
    try (server) {
      String pid = Files.readAllLines(folder.resolve("data/postmaster.pid")).get(0);
      new ProcessBuilder("sh", "-c", "kill -QUIT " + pid).start().onExit().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      FileSystemUtils.deleteRecursively(folder.toFile());
    }
  }
}
