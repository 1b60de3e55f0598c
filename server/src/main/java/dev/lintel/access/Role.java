package dev.lintel.access;

import dev.lintel.platform.Fields;
import dev.lintel.platform.Formats;
import java.util.List;
import java.util.function.Function;

/** A named set of permissions that every tenant can assign. */
public record Role(String key, String name, List<String> permissions) {
  /** From the highest rank down. */
  public static final List<String> BUILT_IN = List.of("owner", "admin", "member", "viewer");

  private static final Function<String, String> PERMISSION =
      Formats.matching(
          "[\\w][\\w.:/-]{0,199}",
          "must be names such as students.create or students.grades:read, of at most 200"
              + " characters");

  public static Role read(Fields fields) {
    String key = fields.required("key", Formats.KEY);
    if (BUILT_IN.contains(key)) {
      fields.reject("key", "\"" + key + "\" is a built-in role; choose another");
    }
    return new Role(
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        fields.list("permissions", PERMISSION));
  }
}
