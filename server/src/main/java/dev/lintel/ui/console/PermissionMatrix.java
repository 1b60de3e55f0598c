package dev.lintel.ui.console;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The catalogue as boxes to tick: for each entity, its field groups by level, and its actions. */
public record PermissionMatrix(List<Entity> entities) {
  public record Entity(String name, List<Group> groups, List<Field.Option> actions) {}

  public record Group(String name, String fields, String read, String write) {}

  static PermissionMatrix of(ConsoleRequest console) {
    return new PermissionMatrix(
        console.all(console.in("entities")).stream().map(PermissionMatrix::entity).toList());
  }

  List<String> permissions() {
    return entities.stream()
        .flatMap(
            entity ->
                Stream.concat(
                    entity.groups().stream()
                        .flatMap(group -> Stream.of(group.read(), group.write())),
                    entity.actions().stream().map(Field.Option::value)))
        .toList();
  }

  private static Entity entity(JsonNode entity) {
    Function<JsonNode, String> permission =
        part -> entity.path("key").asString() + "." + part.path("key").asString();
    return new Entity(
        entity.path("name").asString(),
        entity
            .path("field_groups")
            .valueStream()
            .map(
                group ->
                    new Group(
                        group.path("name").asString(),
                        Values.text(group.path("fields")),
                        permission.apply(group) + ":read",
                        permission.apply(group) + ":write"))
            .toList(),
        entity
            .path("actions")
            .valueStream()
            .map(
                action ->
                    new Field.Option(
                        permission.apply(action),
                        action.path("name").asString(),
                        action.path("requires").isEmpty()
                            ? null
                            : "Needs " + Values.text(action.path("requires"))))
            .toList());
  }
}
