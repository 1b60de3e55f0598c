package dev.lintel.directory.roles;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Spelling;
import java.util.List;
import java.util.Optional;

/** What a definition must satisfy among the others. */
final class Consistency {
  private static final int MAX_TENANT_LENGTH = 200_000;
  private static final int MAX_TENANT_CONDITIONS = 200;

  private Consistency() {}

  /** The access model must already contain the definition. */
  static void check(Definition definition, AccessModel rules) {
    Layer own = rules.tenant();
    if (Json.write(own).length() > MAX_TENANT_LENGTH
        || own.roles().values().stream().mapToInt(role -> role.grants().size()).sum()
            > MAX_TENANT_CONDITIONS) {
      throw Problem.conflict(
          "too_many",
          "A tenant's roles, entities and fields can have 200 conditions and 200,000 characters in all.");
    }
    if (definition instanceof Role role) {
      role.namedPermissions().forEach(permission -> requireDeclared(permission, rules));
      if (rules.reached(role.includes()).containsKey(role.key())) {
        throw Problem.conflict("cycle", "The role \"" + role.key() + "\" would include itself.");
      }
    } else if (definition instanceof CustomField field) {
      Entity entity =
          rules
              .entity(field.entity())
              .orElseThrow(() -> Problem.invalid("There is no entity \"" + field.entity() + "\"."));
      if (entity.fieldGroups().stream()
          .noneMatch(group -> group.key().equals(field.fieldGroup()))) {
        throw Problem.invalid("The entity has no field group \"" + field.fieldGroup() + "\".");
      } else if (entity.hasField(field.key())) {
        throw Problem.conflict(
            "already_exists", "The entity already has a field \"" + field.key() + "\".");
      }
    }
  }

  /** Until the operator declares a catalogue, any name will do that is not of a tenant's entity. */
  private static void requireDeclared(String permission, AccessModel rules) {
    Optional<Entity> entity = rules.entity(Permission.entity(permission));
    if (entity
        .map(found -> found.permissions().contains(permission))
        .orElse(rules.installation().entities().isEmpty())) {
      return;
    }
    List<String> known = rules.entities().flatMap(each -> each.permissions().stream()).toList();
    throw new Problem(
        400,
        "unknown_permission",
        "The catalogue has no \"" + permission + "\"." + Spelling.suggestion(permission, known));
  }
}
