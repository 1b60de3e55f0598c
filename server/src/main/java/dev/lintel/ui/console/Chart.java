package dev.lintel.ui.console;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** One figure over some days, as bars in a box of 300 by 100. */
public record Chart(
    String title, String tone, String total, String peak, String from, String to, List<Bar> bars) {
  private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);

  public record Bar(double x, double y, double width, double height, String day, String count) {}

  static Chart of(String title, String tone, JsonNode days, String member) {
    long[] counts = days.valueStream().mapToLong(day -> day.path(member).asLong()).toArray();
    long peak = Arrays.stream(counts).max().orElse(0);
    double step = 300.0 / counts.length;
    List<Bar> bars = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      double height = counts[i] == 0 ? 0 : Math.max(2, Math.rint(100.0 * counts[i] / peak));
      bars.add(
          new Bar(
              i * step + 1,
              100 - height,
              step - 2,
              height,
              DAY.format(LocalDate.parse(days.path(i).path("day").asString())),
              Values.count(counts[i])));
    }
    return new Chart(
        title,
        tone,
        Values.count(Arrays.stream(counts).sum()),
        Values.count(peak),
        bars.get(0).day(),
        bars.get(bars.size() - 1).day(),
        bars);
  }

  /** The last 30 days of the tenant that is open or the installation, for all clients or one. */
  static List<Chart> all(ConsoleRequest console, Map<String, String> query) {
    JsonNode days = console.get(console.in("figures"), query).path("items");
    return List.of(
        of("Sign-ins", "", days, "sign_ins"),
        of("Failed sign-ins", "bad", days, "failures"),
        of("Tokens", "", days, "tokens"));
  }
}
