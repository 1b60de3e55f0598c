package dev.lintel.protocol.authzen;

import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One request of OpenID AuthZEN 1.0. Members that it does not know are ignored, as that asks. */
record Question(
    String subjectType,
    String subjectId,
    String action,
    String resourceType,
    @Nullable String resourceId,
    @Nullable String tenant,
    @Nullable String profile,
    JsonNode resourceProperties,
    JsonNode context) {
  private static final int MAX_LENGTH = 200;

  /** A resource needs no id, since one that is to be created has none. */
  static Question read(JsonNode request) {
    for (String pointer : List.of("/resource/properties", "/context")) {
      if (!request.at(pointer).isObject()
          && !request.at(pointer).isMissingNode()
          && !request.at(pointer).isNull()) {
        throw Problem.invalid(name(pointer) + " must be an object.");
      }
      try {
        FreeData.requireSmall(request.at(pointer));
      } catch (IllegalArgumentException e) {
        throw Problem.invalid(name(pointer) + " " + e.getMessage() + ".");
      }
    }
    return new Question(
        required(request, "/subject/type"),
        required(request, "/subject/id"),
        required(request, "/action/name"),
        required(request, "/resource/type"),
        optional(request, "/resource/id"),
        optional(request, "/context/tenant"),
        optional(request, "/context/profile"),
        request.at("/resource/properties"),
        request.path("context"));
  }

  String permission() {
    return resourceType + "." + action;
  }

  private static String required(JsonNode request, String pointer) {
    String text = optional(request, pointer);
    if (text == null) {
      throw Problem.invalid(name(pointer) + " is missing.");
    }
    return text;
  }

  private static @Nullable String optional(JsonNode request, String pointer) {
    JsonNode value = request.at(pointer);
    if (value.isMissingNode() || value.isNull()) {
      return null;
    } else if (!(value.isString() || value.isIntegralNumber())
        || value.asString().length() > MAX_LENGTH
        || value.asString().chars().anyMatch(Character::isISOControl)) {
      throw Problem.invalid(
          name(pointer) + " must be a text of at most " + MAX_LENGTH + " characters.");
    }
    return value.asString();
  }

  private static String name(String pointer) {
    return pointer.substring(1).replace('/', '.');
  }
}
