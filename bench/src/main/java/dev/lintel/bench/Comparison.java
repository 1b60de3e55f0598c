package dev.lintel.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Two runs side by side: as a table, and as bars. */
record Comparison(Report lintel, Report keycloak) {
  private static final int WIDTH = 40;

  private record Line(String name, String unit, double lintel, double keycloak) {}

  String markdown() {
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < lintel.measurements().size(); i++) {
      Measurement ours = lintel.measurements().get(i);
      lines.add(
          new Line(
              ours.workload().toString(),
              "ms",
              ours.cost(),
              keycloak.measurements().get(i).cost()));
    }
    if (lintel.residentBytes().isPresent() && keycloak.residentBytes().isPresent()) {
      lines.add(
          new Line(
              "memory",
              "MiB",
              lintel.residentBytes().getAsLong() / 1048576.0,
              keycloak.residentBytes().getAsLong() / 1048576.0));
    }
    lines.add(
        new Line(
            "restart",
            "s",
            lintel.restart().toMillis() / 1e3,
            keycloak.restart().toMillis() / 1e3));

    StringBuilder text =
        new StringBuilder(
            lintel.markdown()
                + "\n"
                + keycloak.markdown()
                + "\n| Cost | Lintel | Keycloak | Times less |\n|---|--:|--:|--:|\n");
    lines.forEach(
        line ->
            text.append(
                String.format(
                    Locale.ROOT,
                    "| %s, %s | %.3g | %.3g | %.1f |%n",
                    line.name(),
                    line.unit(),
                    line.lintel(),
                    line.keycloak(),
                    line.keycloak() / line.lintel())));
    text.append("\n```\n");
    for (Line line : lines) {
      double longest = Math.max(line.lintel(), line.keycloak());
      text.append(bar(line.name(), "Lintel", "#", line.lintel() / longest))
          .append(bar("", "Keycloak", "-", line.keycloak() / longest));
    }
    return text.append("```\n").toString();
  }

  private static String bar(String name, String product, String mark, double share) {
    return "%-14s %-9s%s%n"
        .formatted(name, product, mark.repeat((int) Math.max(1, Math.round(share * WIDTH))));
  }
}
