package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Together;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The product as an operator starts it: a process of its own, through the launcher. */
final class Launched implements AutoCloseable {
  private final Process process;
  private final Path log;

  Launched(Path folder, Map<String, String> variables, String... arguments) throws IOException {
    this(
        folder,
        variables,
        Stream.concat(Stream.of(Path.of("../lintel").toRealPath().toString()), Stream.of(arguments))
            .toList());
  }

  Launched(Path folder, Map<String, String> variables, List<String> command) throws IOException {
    log = Files.createTempFile(folder, "output", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("LINTEL_"));
    builder.environment().put("LINTEL_JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("LINTEL_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1");
    builder.environment().putAll(variables);
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  Launched ready() {
    Together.eventually(
        "it is ready", () -> output().contains("Lintel is ready") || !process.isAlive());
    assertThat(process.isAlive()).as(output()).isTrue();
    return this;
  }

  /** The output of a command that ends with this status. */
  String ends(int status) {
    Together.eventually("it has ended", () -> !process.isAlive());
    assertThat(process.exitValue()).as(output()).isEqualTo(status);
    return output().replaceFirst("^Preparing for quick starts.*\n", "").strip();
  }

  String output() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
