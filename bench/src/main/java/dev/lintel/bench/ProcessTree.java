package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The CPU time of a process and all its descendants, living or not, from Linux's /proc. */
final class ProcessTree {
  /** /proc counts in USER_HZ, which is 100 whatever the kernel's own tick rate. */
  private static final Duration TICK = Duration.ofMillis(10);

  private static final int MOST_READINGS = 100;

  /** Ticks of a process itself, and of the children that it has waited for after their exit. */
  record Stat(long pid, long own, long reaped) {
    /** See proc_pid_stat(5). The name, field 2, may itself hold spaces and parentheses. */
    static Stat parse(String line) {
      String[] fromThird = line.substring(line.lastIndexOf(')') + 2).split(" ");
      long user = field(fromThird, 14);
      long system = field(fromThird, 15);
      long childrenUser = field(fromThird, 16);
      long childrenSystem = field(fromThird, 17);
      long pid = Long.parseLong(line.substring(0, line.indexOf(' ')));
      return new Stat(pid, user + system, childrenUser + childrenSystem);
    }

    private static long field(String[] fromThird, int number) {
      return Long.parseLong(fromThird[number - 3]);
    }
  }

  private ProcessTree() {}

  /** Empty without /proc: elsewhere the time of children that have exited is lost. */
  static Optional<Duration> cpuTime(ProcessHandle root) {
    if (read(root).isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        settledTotal(
            () ->
                Stream.concat(Stream.of(root), root.descendants())
                    .flatMap(process -> read(process).stream())
                    .toList()));
  }

  /**
   * A child that exits during a reading moves its time to its parent, and may be counted twice or
   * not at all. So a reading counts only if the next shows that none has exited.
   */
  static Duration settledTotal(Supplier<List<Stat>> tree) {
    List<Stat> reading = tree.get();
    for (int i = 0; i < MOST_READINGS; i++) {
      List<Stat> next = tree.get();
      if (reapedByPid(reading).equals(reapedByPid(next))) {
        return TICK.multipliedBy(
            reading.stream().mapToLong(stat -> stat.own() + stat.reaped()).sum());
      }
      reading = next;
    }
    throw new Failure("The database's processes come and go too quickly to add up their CPU time.");
  }

  private static Map<Long, Long> reapedByPid(List<Stat> reading) {
    return reading.stream().collect(Collectors.toMap(Stat::pid, Stat::reaped));
  }

  private static Optional<Stat> read(ProcessHandle process) {
    try {
      return Optional.of(
          Stat.parse(Files.readString(Path.of("/proc/" + process.pid() + "/stat"), ISO_8859_1)));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }
}
