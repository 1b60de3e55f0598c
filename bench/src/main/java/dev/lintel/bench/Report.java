package dev.lintel.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** The figures of a run, with what is needed to repeat it. */
record Report(
    String product,
    String machine,
    String flags,
    List<Measurement> measurements,
    OptionalLong residentBytes,
    Duration restart) {
  private static final String UNKNOWN = "n/a";

  String markdown() {
    List<String> lines = new ArrayList<>();
    lines.add("- Machine: " + machine);
    lines.add("- Server: " + product);
    lines.add("- Flags: `" + flags + "`");
    lines.add("");
    lines.add(
        "| Workload | Operations/s | p95 ms | Server CPU ms/op | Database CPU ms/op | Total CPU ms/op |");
    lines.add("|---|--:|--:|--:|--:|--:|");
    measurements.forEach(measurement -> lines.add(row(measurement)));
    lines.add("");
    if (measurements.stream().anyMatch(measurement -> measurement.cpu().total().isEmpty())) {
      lines.add(
          "- " + UNKNOWN + ": this platform does not report all of that CPU time; Linux does.");
    }
    lines.add("- Server's resident memory after load: " + resident());
    lines.add("- Restart until ready: " + decimal(restart.toMillis() / 1e3, 1) + " s");
    return String.join("\n", lines) + "\n";
  }

  private String resident() {
    return residentBytes.isPresent()
        ? decimal(residentBytes.getAsLong() / (1024.0 * 1024), 0) + " MiB"
        : UNKNOWN;
  }

  private static String row(Measurement measurement) {
    return "| %s | %s | %s | %s | %s | %s |"
        .formatted(
            measurement.workload(),
            decimal(measurement.perSecond(), 0),
            decimal(measurement.p95Millis(), 1),
            cost(measurement, measurement.cpu().server()),
            cost(measurement, measurement.cpu().database()),
            cost(measurement, measurement.cpu().total()));
  }

  private static String cost(Measurement measurement, Optional<Duration> spent) {
    return spent.map(time -> decimal(measurement.millisPerOperation(time), 3)).orElse(UNKNOWN);
  }

  private static String decimal(double value, int places) {
    return String.format(Locale.ROOT, "%,." + places + "f", value);
  }
}
