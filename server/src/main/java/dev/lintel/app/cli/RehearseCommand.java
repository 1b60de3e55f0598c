package dev.lintel.app.cli;

import dev.lintel.app.embedded.DataFolder;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Command;

/**
 * Starts once on a throwaway database and stops, so that the JVM can archive the classes of a
 * start.
 */
@Command(name = "rehearse", hidden = true)
final class RehearseCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    // Under root, PostgreSQL may run as nobody, who must be able to pass through.
    Path temporary =
        Files.setPosixFilePermissions(
            Files.createTempDirectory("lintel-"), PosixFilePermissions.fromString("rwx--x--x"));
    try (Lifetime lifetime = new Lifetime()) {
      lifetime.hold(() -> FileSystemUtils.deleteRecursively(temporary));
      DataFolder folder = lifetime.hold(DataFolder.own(temporary));
      // Never the environment's, which name a real database.
      Settings settings =
          new Settings(Map.of())
              .with(Setting.HOST, "127.0.0.1")
              .with(Setting.PORT, freePort())
              .with(Setting.ISSUER, "http://localhost");
      lifetime.hold(
          Application.serve(
              folder.configure(settings), Clock.systemUTC(), List.of(DevCommand.demo()), null));
    }
    return 0;
  }

  private static String freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(socket.getLocalPort());
    }
  }
}
