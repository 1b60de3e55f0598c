package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A copy of an app in {@code examples}, to be installed and run as its README says. */
public final class Example implements AutoCloseable {
  /** A command may first download libraries. This only ends one that hangs. */
  private static final Duration LIMIT = Duration.ofMinutes(10);

  public final Path folder;

  private final Map<String, String> variables = new HashMap<>();
  private final List<Process> processes = new ArrayList<>();

  /** Copies the sources, and nothing that someone has installed or set up beside them. */
  public Example(String name) throws IOException {
    folder = Files.createTempDirectory("lintel-" + name);
    Path source = Path.of("../examples", name);
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.filter(Files::isRegularFile).map(source::relativize).toList()) {
        if (Stream.of("node_modules", "target", ".env").noneMatch(file::startsWith)) {
          write(file.toString(), Files.readString(source.resolve(file)));
        }
      }
    }
  }

  /** With the packages of its lock file installed. */
  public static Example npm(String name) throws IOException {
    Example example = new Example(name);
    example.run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline");
    return example;
  }

  /** Sets an environment variable for the commands that follow. */
  public Example with(String name, Object value) {
    variables.put(name, value.toString());
    return this;
  }

  public Example write(String file, String text) throws IOException {
    Files.createDirectories(folder.resolve(file).getParent());
    Files.writeString(folder.resolve(file), text);
    return this;
  }

  /** Runs a command in the folder, and returns all that it printed. It must succeed. */
  public String run(String... command) throws IOException {
    Process process = launch(command);
    process.onExit().completeOnTimeout(process, LIMIT.toSeconds(), TimeUnit.SECONDS).join();
    assertThat(!process.isAlive() && process.exitValue() == 0)
        .as("%s succeeds:%n%s", String.join(" ", command), output())
        .isTrue();
    return output();
  }

  /** Starts a server, and waits until it listens on that port of the loopback address. */
  public void start(int port, String... command) throws IOException {
    Process process = launch(command);
    Instant deadline = Instant.now().plus(LIMIT);
    while (!Http.listens(port)) {
      assertThat(process.isAlive() && Instant.now().isBefore(deadline))
          .as("%s listens:%n%s", String.join(" ", command), output())
          .isTrue();
      LockSupport.parkNanos(100_000_000);
    }
  }

  /** What the last command has printed so far. */
  public String output() throws IOException {
    return Files.readString(log());
  }

  @Override
  public void close() throws IOException {
    for (Process process : processes) {
      // Such as the server that "npm start" has started.
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
    FileSystemUtils.deleteRecursively(folder);
  }

  private Process launch(String... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().putAll(variables);
    Process process =
        builder.redirectOutput(folder.resolve((processes.size() + 1) + ".log").toFile()).start();
    processes.add(process);
    return process;
  }

  private Path log() {
    return folder.resolve(processes.size() + ".log");
  }
}
