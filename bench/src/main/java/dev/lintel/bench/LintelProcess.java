package dev.lintel.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** One start of {@code ./lintel dev}. Its errors go to the driver's standard error. */
final class LintelProcess {
  private static final Set<String> PASSED_ON = Set.of("LINTEL_JAVA_HOME", "LINTEL_JAVA_OPTIONS");
  private static final Duration START_LIMIT = Duration.ofMinutes(2);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(45);
  private static final Duration POLL = Duration.ofMillis(20);

  private final Path data;
  private final Process process;

  LintelProcess(Path launcher, int port, Path data, Path manifest, Map<String, String> settings)
      throws IOException {
    this.data = data;
    ProcessBuilder builder =
        new ProcessBuilder(
                launcher.toString(),
                "dev",
                "--port",
                Integer.toString(port),
                "--data",
                data.toString(),
                "--manifest",
                manifest.toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    // A setting left in the shell would change the figures without showing in the report.
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("LINTEL_") && !PASSED_ON.contains(name));
    builder.environment().putAll(settings);
    this.process = builder.start();
  }

  /** The launcher ends in {@code exec}, so its process becomes the server. */
  ProcessHandle server() {
    return process.toHandle();
  }

  /** Checks the folder too, since the number in a stale file may be another program's by now. */
  Optional<ProcessHandle> postmaster() throws IOException {
    Path pidFile = data.resolve("postgres/data/postmaster.pid");
    if (!Files.exists(pidFile)) {
      return Optional.empty();
    }
    String folder = data.toRealPath().toString();
    return Files.readAllLines(pidFile).stream()
        .findFirst()
        .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
        .filter(found -> found.info().commandLine().orElse("").contains(folder));
  }

  void awaitReady(URI issuer) throws InterruptedException {
    long deadline = System.nanoTime() + START_LIMIT.toNanos();
    while (!isReady(issuer)) {
      if (process.waitFor(POLL.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new Failure(
            "Lintel ended with status " + process.exitValue() + " before it was ready.");
      } else if (System.nanoTime() - deadline > 0) {
        throw new Failure("Lintel was not ready after " + START_LIMIT.toSeconds() + " seconds.");
      }
    }
  }

  /** A server that is stopped while it starts leaves PostgreSQL's programs running. */
  void stop() throws IOException {
    List<ProcessHandle> children = process.descendants().toList();
    end(server());
    children.forEach(LintelProcess::awaitExit);
    postmaster().ifPresent(LintelProcess::end);
  }

  private static boolean isReady(URI issuer) {
    try (Connection http = new Connection(issuer)) {
      return http.get(issuer.resolve("/readyz"), Map.of()).status() == 200;
    } catch (IOException notListening) {
      return false;
    }
  }

  private static void end(ProcessHandle process) {
    process.destroy();
    awaitExit(process);
  }

  private static void awaitExit(ProcessHandle process) {
    process.onExit().completeOnTimeout(process, STOP_LIMIT.toSeconds(), TimeUnit.SECONDS).join();
    process.destroyForcibly();
  }
}
