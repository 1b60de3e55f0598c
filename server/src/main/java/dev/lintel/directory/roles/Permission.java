package dev.lintel.directory.roles;

import dev.lintel.base.input.Formats;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The name of something that may be done: {@code students.create} is an action, and {@code
 * students.grades:read} a field group at a level.
 */
public final class Permission {
  static final String READ = ":read";
  static final String WRITE = ":write";

  static final Function<String, String> FORMAT =
      Formats.matching(
          "[\\w][\\w.:/-]{0,199}",
          "must be names such as students.create or students.grades:read, of at most 200 characters");

  /** An entity's key, or that of one of its parts. */
  public static final Function<String, String> PART =
      Formats.matching(
          "[a-zA-Z][\\w-]{0,62}",
          "must be 1 to 63 letters, digits, '-' or '_', and start with a letter");

  private Permission() {}

  public static String entity(String permission) {
    int dot = permission.indexOf('.');
    return dot < 0 ? "" : permission.substring(0, dot);
  }

  /** Itself, and for a write also the read. */
  static Stream<String> withImplied(String permission) {
    return permission.endsWith(WRITE)
        ? Stream.of(
            permission, permission.substring(0, permission.length() - WRITE.length()) + READ)
        : Stream.of(permission);
  }
}
