package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A process that the driver has started. A failure quotes the end of its output. */
final class Program {
  private static final Duration START_LIMIT = Duration.ofMinutes(5);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(45);

  private final String name;
  private final Path log;
  private final Process process;

  Program(String name, ProcessBuilder builder, Path log) throws IOException {
    this.name = name;
    this.log = log;
    this.process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** Launchers end in {@code exec}, so this is the server itself. */
  ProcessHandle handle() {
    return process.toHandle();
  }

  Program await(String what, BooleanSupplier condition) {
    Waiting.until(
        name + " " + what,
        START_LIMIT,
        () -> {
          if (!process.isAlive()) {
            throw ended();
          }
          return condition.getAsBoolean();
        });
    return this;
  }

  Program awaitAnswer(URI address) {
    return await("is ready", () -> Connection.status(address) == 200);
  }

  String finish() {
    if (process.onExit().join().exitValue() != 0) {
      throw ended();
    }
    return output();
  }

  String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new Failure("Reading the output of " + name, e);
    }
  }

  void stop() {
    process.destroy();
    process.onExit().completeOnTimeout(process, STOP_LIMIT.toSeconds(), TimeUnit.SECONDS).join();
    kill();
  }

  /** {@code kill -9}, to it and to all that it has started. */
  void kill() {
    List<ProcessHandle> children = process.isAlive() ? process.descendants().toList() : List.of();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }

  private Failure ended() {
    String output = output();
    return new Failure(
        name
            + " ended with status "
            + process.exitValue()
            + ":\n"
            + output.substring(Math.max(0, output.length() - 3000)));
  }
}
