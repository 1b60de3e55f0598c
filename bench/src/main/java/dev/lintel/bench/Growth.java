package dev.lintel.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * What an operation costs in a small installation and in a large one. They take turns each second,
 * because a shared machine's speed drifts by more than the difference that is looked for.
 */
final class Growth {
  private static final Duration TURN = Duration.ofSeconds(1);
  private static final List<Workload> WORKLOADS =
      List.of(
          Workload.REFRESH_RS256, Workload.INTROSPECTION, Workload.SIGN_IN, Workload.MACHINE_RS256);

  private record Costs(double small, double large) {}

  private final Sample small;
  private final Sample large;
  private final Plan plan;

  Growth(Sample small, Sample large, Plan plan) {
    this.small = small;
    this.large = large;
    this.plan = plan;
  }

  String run() throws IOException, InterruptedException {
    StringBuilder table =
        new StringBuilder("| CPU ms per operation | A tenth | All | Change |\n|---|--:|--:|--:|\n");
    for (Workload workload : WORKLOADS) {
      System.err.println("Measuring the growth of " + workload);
      inTurns(workload, Math.max(1, plan.warmUp));
      Costs costs = inTurns(workload, plan.measure);
      table.append(
          String.format(
              Locale.ROOT,
              "| %s | %.3f | %.3f | %+.0f%% |%n",
              workload,
              costs.small(),
              costs.large(),
              100 * (costs.large() / costs.small() - 1)));
    }
    return table.toString();
  }

  /** What a server does after its turn, such as storing audit records, counts too. */
  private Costs inTurns(Workload workload, int turns) throws IOException, InterruptedException {
    try (Load onSmall = small.load(workload);
        Load onLarge = large.load(workload)) {
      CpuTime smallBefore = small.cpuTime();
      CpuTime largeBefore = large.cpuTime();
      long smallOperations = 0;
      long largeOperations = 0;
      for (int turn = 0; turn < turns; turn++) {
        smallOperations += onSmall.run(TURN).operations();
        largeOperations += onLarge.run(TURN).operations();
      }
      Waiting.pause(TURN);
      return new Costs(
          small.cpuTime().since(smallBefore).millis() / smallOperations,
          large.cpuTime().since(largeBefore).millis() / largeOperations);
    }
  }
}
