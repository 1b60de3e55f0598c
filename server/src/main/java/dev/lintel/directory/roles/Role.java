package dev.lintel.directory.roles;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.lintel.base.api.Rank;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.stream.Stream;

/**
 * A named set of permissions: a preset, which every tenant can assign, or a tenant's own.
 *
 * @param includes other roles, all of whose permissions it has too
 * @param grants permissions that hold only under a condition
 */
public record Role(
    String key,
    String name,
    List<String> includes,
    List<String> permissions,
    List<Conditional> grants,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean defaultAtRegistration)
    implements Definition {
  static final String KIND = "role";
  private static final int MAX_GRANTS = 50;

  /** Permissions, and the CEL expression that must be true for them to hold. */
  public record Conditional(List<String> permissions, String condition) {}

  public static Role readPreset(Fields fields) {
    return read(fields, fields.flag("default_at_registration", false));
  }

  public static Role readOwn(Fields fields) {
    return read(fields, false);
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public String id() {
    return key;
  }

  /** With or without a condition. */
  Stream<String> namedPermissions() {
    return Stream.concat(
        permissions.stream(), grants.stream().flatMap(grant -> grant.permissions().stream()));
  }

  private static Role read(Fields fields, boolean defaultAtRegistration) {
    String key = fields.required("key", Formats.KEY.andThen(Role::notBuiltIn));
    return new Role(
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        fields.list("includes", Formats.KEY.andThen(Role::notBuiltIn)),
        fields.list("permissions", Permission.FORMAT),
        fields.parts(
            "grants",
            MAX_GRANTS,
            grant ->
                new Conditional(
                    grant.list("permissions", Permission.FORMAT),
                    grant.required("condition", Conditions::checked))),
        defaultAtRegistration);
  }

  private static String notBuiltIn(String key) {
    if (Rank.ROLES.contains(key)) {
      throw new IllegalArgumentException("\"" + key + "\" is a built-in role; choose another");
    }
    return key;
  }
}
