package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A real nginx on loopback, with these lines in its {@code http} block. */
public final class Nginx implements AutoCloseable {
  private final Process process;

  public Nginx(Path folder, int port, String http) throws IOException {
    String temporary =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(kind -> kind + "_temp_path " + folder.resolve(kind) + ";")
            .collect(Collectors.joining(" "));
    Path file =
        Files.writeString(
            folder.resolve("nginx.conf"),
            "daemon off; master_process off; pid nginx.pid; events {} http { access_log off; %s\n%s\n}"
                .formatted(temporary, http));
    Path log = folder.resolve("nginx.log");
    process =
        new ProcessBuilder("nginx", "-p", folder.toString(), "-e", "stderr", "-c", file.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Together.eventually("nginx listens", () -> !process.isAlive() || Http.listens(port));
    assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
