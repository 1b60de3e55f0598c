package dev.lintel.app.cli;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import dev.lintel.provisioning.manifest.Manifest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that both ways of serving take. */
final class ServerOptions {
  @Option(names = "--port", paramLabel = "PORT", description = "Where to listen (8080).")
  @Nullable String port;

  @Option(names = "--manifest", paramLabel = "FILE", description = "A manifest to apply at start.")
  @Nullable String manifest;

  Environment environment() {
    return new Environment().flag(Setting.PORT, port).flag(Setting.MANIFEST, manifest);
  }

  static Optional<Manifest> manifest(Settings settings) {
    return settings.find(Setting.MANIFEST).map(file -> Manifest.read(file, settings.variables()));
  }

  /** Says so at once, before a database is started or migrated for nothing. */
  static void requireFreePort(Settings settings) {
    InetAddress host = settings.get(Setting.HOST);
    int port = settings.get(Setting.PORT);
    try {
      new ServerSocket(port, 1, host).close();
    } catch (IOException e) {
      throw new OperatorError(
          "Cannot listen on port %d of %s (%s): free it, or choose another with --port."
              .formatted(port, host.getHostAddress(), e.getMessage()),
          e);
    }
  }
}
