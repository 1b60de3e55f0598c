package dev.lintel.base.openapi;

import dev.lintel.base.input.Json;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Collects generated schemas under their public names, with the sentences of {@code schemas.yaml}.
 * That file explains its entries.
 */
final class Schemas {
  private static final String COMMON = "$common";

  private final Wording wording;
  private final String location;
  private final Map<String, ObjectNode> named = new TreeMap<>();

  /** The {@code location} is what a reference puts before a name. */
  Schemas(Wording wording, String location) {
    this.wording = wording;
    this.location = location;
  }

  /** Returns a reference. Schemas that get the same name are joined. */
  ObjectNode add(String name, ObjectNode schema) {
    return keep(name, describe(name, schema, false));
  }

  /** The same for a merge patch of what the schema describes. */
  ObjectNode addPatch(String name, ObjectNode schema) {
    return keep(name, describe(name, schema, true));
  }

  Map<String, ObjectNode> all() {
    named.forEach(
        (name, schema) -> {
          wording
              .get(name, "$extra")
              .forEachEntry(
                  (keyword, value) -> {
                    if (value instanceof ObjectNode more) {
                      schema.withObjectProperty(keyword).setAll(more);
                    } else {
                      schema.set(keyword, value);
                    }
                  });
          wording
              .get(name, "$about")
              .stringValueOpt()
              .ifPresent(about -> schema.put("description", about));
        });
    return named;
  }

  static ObjectNode orNull(ObjectNode schema) {
    if (schema.has("enum")) {
      schema.withArrayProperty("enum").addNull();
    }
    return allowTypes(schema, AnswerSchema.typed("null"));
  }

  static boolean requires(JsonNode schema, String key) {
    return schema.path("required").valueStream().map(JsonNode::asString).anyMatch(key::equals);
  }

  static Stream<String> types(JsonNode schema) {
    JsonNode type = schema.path("type");
    return type.isString()
        ? Stream.of(type.asString())
        : type.valueStream().map(JsonNode::asString);
  }

  private ObjectNode keep(String name, ObjectNode schema) {
    named.merge(name, schema, Schemas::join);
    return Json.MAPPER.createObjectNode().put("$ref", location + name);
  }

  private ObjectNode describe(String owner, ObjectNode schema, boolean patch) {
    for (String key : List.copyOf(schema.path("properties").propertyNames())) {
      ObjectNode properties = schema.withObjectProperty("properties");
      properties.set(key, property(owner, key, properties.withObjectProperty(key), patch));
    }
    return patch ? schema.without("required") : schema;
  }

  private ObjectNode property(String owner, String key, ObjectNode generated, boolean patch) {
    ObjectNode entry = entry(owner, key);
    boolean isPage = owner.endsWith("Page") && key.equals("items");
    String name = entry.path("name").asString(isPage ? owner.replaceFirst("Page$", "") : "");
    JsonNode sentence = entry.path("description");
    if (sentence.isMissingNode()) {
      wording.reportMissing(owner + ": " + key);
    }
    if (generated.has("enum")) {
      entry.remove("enum");
    }
    ObjectNode schema = generated.setAll(entry.remove(List.of("name", "description")));
    if (schema.get("items") instanceof ObjectNode items) {
      // A patch replaces a list as a whole.
      schema.set("items", name.isEmpty() ? describe(key, items, false) : add(name, items));
    } else if (name.isEmpty() || patch) {
      schema = describe(name.isEmpty() ? key : name, schema, patch);
    } else {
      schema = add(name, schema);
    }
    return (patch ? orNull(schema) : schema).put("description", sentence.asString(""));
  }

  /** What the owner says about a key, over what the schemas that it is like say. */
  private ObjectNode entry(String owner, String key) {
    String stem = owner.replaceFirst("^New|Patch$", "");
    ObjectNode entry =
        owner.equals(COMMON)
            ? Json.MAPPER.createObjectNode()
            : entry(wording.get(owner, "$like").asString(stem.equals(owner) ? COMMON : stem), key);
    JsonNode own = wording.get(owner, key);
    if (own instanceof ObjectNode keywords) {
      return entry.setAll(keywords.deepCopy());
    }
    return own.isString() ? entry.set("description", own) : entry;
  }

  /** Has the properties of both, and requires what both require. */
  private static ObjectNode join(ObjectNode one, ObjectNode other) {
    if (!other.has("properties")) {
      return one;
    } else if (!one.has("properties")) {
      return other;
    }
    other
        .get("properties")
        .forEachEntry(
            (key, schema) ->
                joinValue(one.withObjectProperty("properties").withObjectProperty(key), schema));
    List<JsonNode> alsoRequired = other.path("required").valueStream().toList();
    one.withArrayProperty("required").removeIf(key -> !alsoRequired.contains(key));
    return one.get("required").isEmpty() ? one.without("required") : one;
  }

  private static void joinValue(ObjectNode one, JsonNode other) {
    if (one.get("items") instanceof ObjectNode items) {
      joinValue(items, other.path("items"));
    }
    other.forEachEntry(one::putIfAbsent);
    if (one.has("type")) {
      allowTypes(one, other);
    }
  }

  private static ObjectNode allowTypes(ObjectNode schema, JsonNode other) {
    List<String> types = Stream.concat(types(schema), types(other)).distinct().sorted().toList();
    return schema.set("type", Json.MAPPER.valueToTree(types.size() == 1 ? types.get(0) : types));
  }
}
