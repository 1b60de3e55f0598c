package dev.lintel.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Ports and folders for tests. */
public final class Scratch {
  private Scratch() {}

  public static int port() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Others may pass through it, as PostgreSQL must where root has to run it as nobody. */
  public static Path folder() throws IOException {
    return Files.setPosixFilePermissions(
        Files.createTempDirectory("lintel-test"), PosixFilePermissions.fromString("rwx--x--x"));
  }
}
