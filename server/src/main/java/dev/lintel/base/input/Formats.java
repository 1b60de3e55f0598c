package dev.lintel.base.input;

import dev.lintel.keys.Algorithm;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Readers for the kinds of value that several features take. Each returns the value or throws an
 * {@link IllegalArgumentException} whose message follows the field's name.
 */
public final class Formats {
  private static final Pattern UUID_TEXT =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");

  /** A slug, or the key of a role or profile: safe in a URL and in a token. */
  public static final Function<String, String> KEY =
      matching(
          "[a-z0-9][a-z0-9_.-]{0,62}",
          "must be 1 to 63 lower-case letters, digits, '-', '_' or '.', and start with a letter or"
              + " digit");

  /** A name that is shown to people. */
  public static final Function<String, String> NAME = line(200);

  public static final Function<String, String> PLATFORM_ROLE =
      oneOf(List.of("admin", "support", "auditor"));

  public static final Function<String, UUID> ID =
      new Format<>(
          Map.of("type", "string", "format", "uuid"),
          text ->
              id(text.strip())
                  .orElseThrow(() -> new IllegalArgumentException("must be an id (a UUID)")));

  public static final Format<Instant> TIME =
      new Format<>(Map.of("type", "string", "format", "date-time"), Formats::time);

  public static final Format<Boolean> FLAG = new Format<>(Map.of("type", "boolean"), Formats::flag);

  /** Why something was done, for the audit trail. */
  public static final Function<String, String> REASON = line(500);

  public static final Function<String, Algorithm> ALGORITHM =
      oneOf(Stream.of(Algorithm.values()).map(Algorithm::name).toList())
          .andThen(Algorithm::valueOf);

  public static final Function<String, String> LANGUAGE =
      matching("[a-zA-Z]{2,3}(-[a-zA-Z0-9]{2,8}){0,3}", "must be a language tag such as de-CH");

  private static final Instant LAST_TIME = Instant.parse("9999-12-31T23:59:59Z");

  private Formats() {}

  /** RFC 3339, or a date, which means its start in UTC. */
  public static Instant time(String text) {
    String rule = "must be a time such as 2026-12-31T23:00:00Z, or a date";
    try {
      String written = matching("[1-9]\\d{3}-.*", rule).apply(text);
      Instant time =
          OffsetDateTime.parse(written.length() == 10 ? written + "T00:00:00Z" : written)
              .toInstant();
      return Collections.min(List.of(time.truncatedTo(ChronoUnit.MICROS), LAST_TIME));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(rule, e);
    }
  }

  /** One line of text, without the spaces around it. */
  public static Function<String, String> line(int maxLength) {
    return new Format<>(
        Map.of("type", "string", "maxLength", maxLength),
        text -> {
          String line =
              Normalizer.normalize(text, Normalizer.Form.NFC).replace('\u00a0', ' ').strip();
          if (line.isEmpty() || line.length() > maxLength) {
            throw new IllegalArgumentException("must be 1 to " + maxLength + " characters");
          }
          if (line.codePoints().anyMatch(Formats::isUnprintable)) {
            throw new IllegalArgumentException("must be one line, without control characters");
          }
          return line;
        });
  }

  /** Without case, width and what pasting drags along. */
  public static String folded(String text) {
    return Normalizer.normalize(visible(text), Normalizer.Form.NFKC)
        .strip()
        .toLowerCase(Locale.ROOT);
  }

  public static String visible(String text) {
    return INVISIBLE.matcher(text).replaceAll("");
  }

  public static Function<String, String> matching(String regex, String rule) {
    Pattern pattern = Pattern.compile(regex);
    // JSON Schema has JavaScript's expressions, which lack Java's named classes and flags.
    boolean portable = !regex.contains("\\p{") && !regex.contains("\\P{") && !regex.contains("(?i");
    return new Format<>(
        portable
            ? Map.of("type", "string", "pattern", "^(?:" + regex + ")$")
            : Map.of("type", "string"),
        text -> {
          if (!pattern.matcher(text.strip()).matches()) {
            throw new IllegalArgumentException(rule);
          }
          return text.strip();
        });
  }

  public static Function<String, String> oneOf(List<String> values) {
    return new Format<>(
        Map.of("type", "string", "enum", values),
        text ->
            values.stream()
                .filter(text.strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "must be one of " + String.join(", ", values))));
  }

  public static Format<Integer> number(int least, int most) {
    return new Format<>(
        Map.of("type", "integer", "minimum", least, "maximum", most),
        text -> {
          int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
          if (value < least || value > most) {
            throw new IllegalArgumentException("must be a number from " + least + " to " + most);
          }
          return value;
        });
  }

  public static boolean flag(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new IllegalArgumentException("must be true or false");
    };
  }

  /** Empty if the text is not an id, which callers treat like one that names nothing. */
  public static Optional<UUID> id(String text) {
    return UUID_TEXT.matcher(text).matches()
        ? Optional.of(UUID.fromString(text))
        : Optional.empty();
  }

  /** The words of a space-separated list, in order and each once. */
  public static Set<String> words(@Nullable String text) {
    Set<String> words = new LinkedHashSet<>();
    if (text != null) {
      // Several times on each token request, where a regular expression showed in profiles.
      var tokens = new StringTokenizer(text.strip(), " \t\n\u000B\f\r");
      while (tokens.hasMoreTokens()) {
        words.add(tokens.nextToken());
      }
    }
    return words;
  }

  private static boolean isUnprintable(int c) {
    return Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE;
  }
}
