package dev.lintel.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void dividesTheWindowsCpuTimeByItsOperations() {
    CpuTime spent =
        new CpuTime(seconds(16), seconds(7)).since(new CpuTime(seconds(10), seconds(5)));

    assertThat(report(spent))
        .contains("| key-set | 2,000 | 4.5 | 0.300 | 0.100 | 0.400 |", "300 MiB", "2.5 s")
        .doesNotContain("n/a");
  }

  @Test
  void givesNoTotalWithoutTheDatabase() {
    assertThat(report(new CpuTime(seconds(6), Optional.empty())))
        .contains("| 0.300 | n/a | n/a |", "this platform does not report");
  }

  private static String report(CpuTime spent) {
    return run(spent).markdown();
  }

  private static Report run(CpuTime spent) {
    var load = new Load.Result(20_000, Duration.ofSeconds(10), Duration.ofNanos(4_500_000));
    var measurements = List.of(new Measurement(Workload.KEY_SET, load, spent));
    return new Report(
        "", "", "", measurements, OptionalLong.of(300L << 20), Duration.ofMillis(2500));
  }

  private static Optional<Duration> seconds(int count) {
    return Optional.of(Duration.ofSeconds(count));
  }

  @Test
  void comparesByRatioAndDrawsBarsToScale() {
    String text =
        new Comparison(
                run(new CpuTime(seconds(6), seconds(2))),
                run(new CpuTime(seconds(30), seconds(10))))
            .markdown();
    assertThat(text)
        .contains(
            "| key-set, ms | 0.400 | 2.00 | 5.0 |",
            "Lintel   " + "#".repeat(8) + "\n",
            "Keycloak " + "-".repeat(40) + "\n");
  }
}
