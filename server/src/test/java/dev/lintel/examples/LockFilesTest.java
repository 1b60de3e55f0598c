package dev.lintel.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LockFilesTest {
  /** With an address, npm would pass over the registry that the user has set. */
  @Test
  void noneNamesARegistry() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../examples"), 2)) {
      List<Path> locks = files.filter(file -> file.endsWith("package-lock.json")).toList();

      assertThat(locks).isNotEmpty();
      for (Path lock : locks) {
        assertThat(Files.readAllLines(lock))
            .as("%s, which npm must write with --omit-lockfile-registry-resolved", lock)
            .noneMatch(line -> line.contains("\"resolved\""));
      }
    }
  }
}
