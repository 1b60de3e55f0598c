package dev.lintel.base.recording;

import dev.lintel.base.input.Json;
import dev.lintel.base.telemetry.Secrets;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Tells which of an event's details describe a person. */
final class PersonalDetails {
  /** Resources whose id is a person's, and whose state describes them. */
  private static final Set<String> PEOPLE = Set.of("user", "membership");

  /**
   * The fields of such targets, and of cycles, that are not personal. A new field is personal until
   * it is listed here.
   */
  private static final Set<String> IMPERSONAL =
      Set.of(
          "id",
          "user_id",
          "status",
          "roles",
          "platform_role",
          "email_verified",
          "phone_number_verified",
          "valid_until",
          "created_at",
          "started_at",
          "ends_at",
          "tenant_id",
          "updated_at");

  private PersonalDetails() {}

  /** The person whom the event is about. */
  static @Nullable UUID subject(Event event, JsonNode details) {
    String id =
        PEOPLE.contains(event.resourceType())
            ? event.resourceId()
            : Stream.of("/user_id", "/after/user_id", "/before/user_id")
                .map(details::at)
                .filter(JsonNode::isString)
                .map(JsonNode::stringValue)
                .findFirst()
                .orElse(null);
    return id == null ? null : UUID.fromString(id);
  }

  /** Returns what it has removed from the details, in their shape. */
  static ObjectNode takeOut(Event event, ObjectNode details) {
    ObjectNode personal = Json.MAPPER.createObjectNode();
    for (String side : List.of("before", "after")) {
      if ((PEOPLE.contains(event.resourceType()) || event.resourceType().equals("cycle"))
          && details.get(side) instanceof ObjectNode state) {
        split(state, side, personal);
      }
    }
    event
        .details()
        .forEach(
            (name, value) -> {
              if (value instanceof Event.Typed) {
                personal.set(name, Secrets.removeFrom(details.remove(name)));
              }
            });
    return personal;
  }

  private static void split(ObjectNode state, String side, ObjectNode personal) {
    for (String name : List.copyOf(state.propertyNames())) {
      JsonNode value = state.get(name);
      if (IMPERSONAL.contains(name) || (value.isContainer() && value.isEmpty())) {
        continue;
      }
      personal.withObjectProperty(side).set(name, value.deepCopy());
      if (name.equals("profiles") && value.isArray()) {
        value.forEach(profile -> ((ObjectNode) profile).remove("name"));
      } else {
        state.remove(name);
      }
    }
  }
}
