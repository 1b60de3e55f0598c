package dev.lintel.bench;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** What to run, and for how long. */
final class Plan {
  /** A warm-up and a window together must fit in the life of the token that is introspected. */
  private static final int MOST_SECONDS = 600;

  /** With more, a server may rightly turn sign-ins away. */
  private static final int MOST_CONNECTIONS = 64;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "Unmeasured load per workload.")
  int warmUp = 28;

  @Option(names = "--measure", paramLabel = "SECONDS", description = "Measured load per workload.")
  int measure = 10;

  @Option(
      names = "--connections",
      paramLabel = "COUNT",
      description = "Each sends its next request when the last is answered.")
  int connections = 8;

  @Option(
      names = "--workloads",
      paramLabel = "NAME",
      split = ",",
      converter = ByName.class,
      description = "Which to run, in order.")
  List<Workload> workloads = List.of(Workload.values());

  void check() {
    requireRange("--warm-up", warmUp, 0, MOST_SECONDS);
    requireRange("--measure", measure, 1, MOST_SECONDS);
    requireRange("--connections", connections, 1, MOST_CONNECTIONS);
  }

  /** The part of each warm-up that runs before any workload is measured. */
  Duration earlyWarmUp() {
    return Duration.ofSeconds(warmUp).minus(lateWarmUp());
  }

  /** The part that runs right before the workload's own window, on the same connections. */
  Duration lateWarmUp() {
    return Duration.ofSeconds(warmUp).dividedBy(4);
  }

  Duration window() {
    return Duration.ofSeconds(measure);
  }

  String flags() {
    String names = workloads.stream().map(Workload::toString).collect(Collectors.joining(","));
    return "--warm-up %s --measure %s --connections %s --workloads %s"
        .formatted(warmUp, measure, connections, names);
  }

  private static void requireRange(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new Failure("%s must be from %s to %s.".formatted(flag, least, most));
    }
  }

  static final class ByName implements CommandLine.ITypeConverter<Workload> {
    @Override
    public Workload convert(String name) {
      return Stream.of(Workload.values())
          .filter(workload -> workload.toString().equals(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new CommandLine.TypeConversionException(
                      "'%s' is not one of %s".formatted(name, Arrays.toString(Workload.values()))));
    }
  }
}
