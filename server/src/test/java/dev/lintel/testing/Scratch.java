package dev.lintel.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Folders for tests. */
public final class Scratch {
  private Scratch() {}

  /** Others may pass through it, as PostgreSQL must where root has to run it as nobody. */
  public static Path folder() throws IOException {
    return Files.setPosixFilePermissions(
        Files.createTempDirectory("lintel-test"), PosixFilePermissions.fromString("rwx--x--x"));
  }
}
