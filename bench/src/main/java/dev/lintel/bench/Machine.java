package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;

/** What the operating system says: through /proc on Linux, and through commands on macOS. */
final class Machine {
  private Machine() {}

  /** The JDK is the driver's, which its script picks just as the server's launcher does. */
  static String description() {
    String model =
        procValue(Path.of("/proc/cpuinfo"), "model name")
            .or(() -> output("sysctl", "-n", "machdep.cpu.brand_string"))
            .orElse("Unknown " + System.getProperty("os.arch") + " CPU");
    return "%s, %s cores, %s, JDK %s (%s)"
        .formatted(
            model,
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            Runtime.version(),
            System.getProperty("java.vendor"));
  }

  static OptionalLong residentBytes(ProcessHandle process) {
    String pid = Long.toString(process.pid());
    return procValue(Path.of("/proc", pid, "status"), "VmRSS")
        .or(() -> output("ps", "-o", "rss=", "-p", pid))
        .stream()
        .mapToLong(kibibytes -> Long.parseLong(kibibytes.replace(" kB", "")) * 1024)
        .findFirst();
  }

  static OptionalLong peakBytes(ProcessHandle process) {
    return procValue(Path.of("/proc", Long.toString(process.pid()), "status"), "VmHWM").stream()
        .mapToLong(kibibytes -> Long.parseLong(kibibytes.replace(" kB", "")) * 1024)
        .findFirst();
  }

  /** From a file of "name: value" lines. */
  private static Optional<String> procValue(Path file, String name) {
    try {
      return Files.readAllLines(file, ISO_8859_1).stream()
          .map(line -> line.split(":", 2))
          .filter(pair -> pair.length == 2 && pair[0].strip().equals(name))
          .map(pair -> pair[1].strip())
          .findFirst();
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  private static Optional<String> output(String... command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
