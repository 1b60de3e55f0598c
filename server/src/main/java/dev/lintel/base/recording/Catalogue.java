package dev.lintel.base.recording;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Spelling;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The names of Lintel's events. docs/reference/events.md describes each, and a test keeps the two
 * alike.
 */
public final class Catalogue {
  /** Within a version, events and their members are only ever added. */
  public static final int VERSION = 1;

  private static final String VERBS =
      """
      access            denied
      access_codes      issued revoked
      activation        failed
      api               created updated deleted
      api_key           created revoked
      assignment        created deleted
      attribute         created updated
      audit             read exported purged
      authenticator     added removed
      client            created updated deleted secret_rotated
      code              requested failed
      consent           granted withdrawn
      contact           restored removed
      custom_field      created updated deleted
      cycle             started stopped
      entity            created updated deleted
      factors           removed removal_requested
      federation_key    published destroyed
      grant             created
      hook              created updated deleted secret_rotated tested allowed denied failed
      identity          linked unlinked matched
      impersonation     started ended
      import            started finished
      invitation        sent accepted declined revoked reset
      key               published rotated destruction_scheduled destroyed rotation_requested withdrawn moved
      legal             accepted withdrawn
      legal_document    created updated
      manifest          applied
      members           exported
      membership        created updated deleted activated anonymised
      message           bounced
      passkey           added removed
      password          changed reset revoked
      provider          created updated deleted
      recovery_code     used
      recovery_codes    renewed
      request           refused scope_dropped
      role              created updated deleted
      session           ended logout_undelivered
      signin            succeeded failed stepped_up
      tenant            created updated deleted move_agreed move_withdrawn
      token             issued revoked introspection_failed previewed
      user              created updated deleted anonymised locked unlocked exported
      webhook           created updated deleted secret_rotated replayed tested
      """;

  private static final Set<String> NAMES =
      VERBS
          .lines()
          .map(line -> List.of(line.split(" +")))
          .flatMap(words -> words.stream().skip(1).map(verb -> words.get(0) + "." + verb))
          .collect(Collectors.toUnmodifiableSet());

  private Catalogue() {}

  public static List<String> names() {
    return NAMES.stream().sorted().toList();
  }

  static boolean has(String name) {
    return NAMES.contains(name);
  }

  /** Reads a name, {@code noun.*} or {@code *}. A misspelt one would quietly match nothing. */
  public static String pattern(String text) {
    String pattern = Formats.line(100).apply(text);
    if (NAMES.stream().noneMatch(name -> matches(pattern, name))) {
      throw new IllegalArgumentException(
          "has \"" + pattern + "\", which names no event." + Spelling.suggestion(pattern, names()));
    }
    return pattern;
  }

  public static boolean matches(String pattern, String name) {
    return pattern.equals("*")
        || pattern.equals(name)
        || (pattern.endsWith(".*") && name.regionMatches(0, pattern, 0, pattern.length() - 1));
  }
}
