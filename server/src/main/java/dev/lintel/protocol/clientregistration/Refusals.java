package dev.lintel.protocol.clientregistration;

import dev.lintel.base.api.JsonBody;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Registration;
import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a client's metadata, and names the value at fault in each refusal. */
final class Refusals {
  private static final int MOST_SHOWN = 200;
  private static final int MOST_ITEMS = 3;

  private Refusals() {}

  static Registration readOrRefuse(ObjectNode metadata) {
    try {
      return read(metadata);
    } catch (Problem problem) {
      String detail =
          problem.mistakes().stream()
              .map(mistake -> mistake + atFault(mistake, metadata))
              .collect(Collectors.joining(" "));
      throw problem.mistakes().stream().anyMatch(mistake -> mistake.startsWith("redirect_uris "))
          ? new Problem(400, "invalid_redirect_uri", detail)
          : Metadata.invalid(detail);
    }
  }

  /**
   * A sentence to append. It has no object, which may hold a private key, and no stranger's
   * sentence.
   */
  static String itHas(JsonNode value) {
    List<JsonNode> items = value.isArray() ? value.valueStream().toList() : List.of(value);
    String text =
        items.stream()
            .filter(JsonNode::isValueNode)
            .limit(MOST_ITEMS)
            .map(item -> Parameters.excerpt(item.asString("")))
            .collect(Collectors.joining(", "));
    return text.isBlank()
        ? ""
        : " It has: " + (text.length() > MOST_SHOWN ? text.substring(0, MOST_SHOWN) + "..." : text);
  }

  /** A mistake starts with its key. Of a list, those items are at fault that cause it alone. */
  private static String atFault(String mistake, ObjectNode metadata) {
    String key = mistake.split(" ", 2)[0];
    JsonNode value = metadata.path(key);
    if (key.equals("jwks")) {
      return "";
    } else if (!value.isArray()) {
      return itHas(value);
    }
    return itHas(
        Json.MAPPER
            .createArrayNode()
            .addAll(
                value
                    .valueStream()
                    .limit(Metadata.MOST_ADDRESSES)
                    .filter(item -> causes(mistake, key, item, metadata.deepCopy()))
                    .toList()));
  }

  private static boolean causes(String mistake, String key, JsonNode item, ObjectNode metadata) {
    metadata.putArray(key).add(item);
    try {
      read(metadata);
      return false;
    } catch (Problem problem) {
      return problem.mistakes().contains(mistake);
    }
  }

  private static Registration read(ObjectNode metadata) {
    return JsonBody.parse(Json.MAPPER.writeValueAsBytes(metadata))
        .read(Registration::readWithOptionalSecret);
  }
}
