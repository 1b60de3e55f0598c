package dev.lintel.directory.members;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.function.Function;

/**
 * One of the capacities in which a member can act, such as "staff" or "parent".
 *
 * @param status active or suspended
 */
public record Profile(String key, String name, List<String> roles, String status) {
  public static final Function<String, String> STATUS =
      Formats.oneOf(List.of(Member.ACTIVE, Member.SUSPENDED));

  public static Profile read(Fields fields) {
    String key = fields.required("key", Formats.KEY);
    return new Profile(
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        fields.list("roles", Formats.KEY),
        fields.optional("status", STATUS).orElse(Member.ACTIVE));
  }
}
