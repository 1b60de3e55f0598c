package dev.lintel.base.input;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as settings and manifests write them: {@code 90s}, {@code 15m}, {@code 7d}. */
public final class Durations {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9}) ?([smhd]?)");

  private Durations() {}

  /** Reads a duration within the given bounds. A bare number means seconds. */
  public static Function<String, Duration> between(String least, String most) {
    return readBy(
        text -> {
          Duration value = parse(text);
          if (value.compareTo(parse(least)) < 0 || value.compareTo(parse(most)) > 0) {
            throw new IllegalArgumentException("must be between " + least + " and " + most);
          }
          return value;
        });
  }

  /** Describes a reader as one that takes a duration. */
  public static Format<Duration> readBy(Function<String, Duration> reader) {
    return new Format<>(Map.of("type", List.of("string", "integer")), reader);
  }

  private static Duration parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("must be a duration such as 90s, 15m, 12h or 7d");
    }
    long amount = Long.parseLong(parts.group(1));
    return switch (parts.group(2)) {
      case "m" -> Duration.ofMinutes(amount);
      case "h" -> Duration.ofHours(amount);
      case "d" -> Duration.ofDays(amount);
      default -> Duration.ofSeconds(amount);
    };
  }
}
