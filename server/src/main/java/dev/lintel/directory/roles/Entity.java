package dev.lintel.directory.roles;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.stream.Stream;

/** A kind of thing in the product, with the groups of its fields and what can be done to it. */
public record Entity(String key, String name, List<FieldGroup> fieldGroups, List<Action> actions)
    implements Definition {
  static final String KIND = "entity";
  private static final int MAX_PARTS = 100;

  /** Fields that are granted together. */
  public record FieldGroup(String key, String name, List<String> fields) {}

  /**
   * It counts only for someone who holds all that it {@code requires}, each as {@code group:level}.
   */
  public record Action(String key, String name, List<String> requires) {}

  public static Entity read(Fields fields) {
    String key = fields.required("key", Permission.PART);
    List<FieldGroup> groups = fields.parts("field_groups", MAX_PARTS, Entity::group);
    List<String> groupKeys = groups.stream().map(FieldGroup::key).toList();
    List<Action> actions = fields.parts("actions", MAX_PARTS, action -> action(action, groupKeys));
    fields.requireDistinct("field_groups", groupKeys.stream());
    fields.requireDistinct(
        "field_groups", groups.stream().flatMap(group -> group.fields().stream()));
    fields.requireDistinct("actions", actions.stream().map(Action::key));
    return new Entity(key, fields.optional("name", Formats.NAME).orElse(key), groups, actions);
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public String id() {
    return key;
  }

  /** All that a role can grant of it. */
  List<String> permissions() {
    return Stream.concat(
            fieldGroups.stream()
                .flatMap(
                    group ->
                        Stream.of(group.key() + Permission.READ, group.key() + Permission.WRITE)),
            actions.stream().map(Action::key))
        .map(part -> key + "." + part)
        .toList();
  }

  boolean hasField(String field) {
    return fieldGroups.stream().anyMatch(group -> group.fields().contains(field));
  }

  /** The permissions without which this one does not count. */
  List<String> requiredFor(String permission) {
    return actions.stream()
        .filter(action -> permission.equals(key + "." + action.key()))
        .flatMap(action -> action.requires().stream())
        .map(group -> key + "." + group)
        .toList();
  }

  private static FieldGroup group(Fields fields) {
    String key = fields.required("key", Permission.PART);
    List<String> names = fields.list("fields", Permission.PART);
    return new FieldGroup(
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        names.isEmpty() ? List.of(key) : names);
  }

  private static Action action(Fields fields, List<String> groups) {
    String key = fields.required("key", Permission.PART);
    return new Action(
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        fields.list("requires", text -> requirement(text.strip(), groups)));
  }

  private static String requirement(String text, List<String> groups) {
    String group = text.replaceFirst(":(read|write)$", "");
    if (group.equals(text) || !groups.contains(group)) {
      throw new IllegalArgumentException(
          "must name one of the entity's field groups with a level, as in grades:read or grades:write");
    }
    return text;
  }
}
