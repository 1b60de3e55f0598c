package dev.lintel.base.input;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Finds the JSON Schema of what a reader takes, by running it and noting what it asks of {@link
 * Fields}. Since a reader may branch, it runs on an empty object, then again with each key that it
 * asked for, and with each choice of that key.
 */
public final class InputSchema {
  private final ObjectNode properties = Json.MAPPER.createObjectNode();
  private final Set<String> rejected = new HashSet<>();

  private InputSchema() {}

  /** A key is required if the reader rejected it in every run that lacked it. */
  public static ObjectNode of(Function<Fields, ?> reader) {
    return new InputSchema().explore(reader);
  }

  private ObjectNode explore(Function<Fields, ?> reader) {
    Deque<Map<String, Input.Entry>> inputs = new ArrayDeque<>(List.of(Map.of()));
    Set<String> known = new HashSet<>();
    Set<String> optional = new HashSet<>();
    while (!inputs.isEmpty()) {
      Map<String, Input.Entry> given = inputs.remove();
      rejected.clear();
      Fields fields = new Fields(new Input.Entries(1, given), new Mistakes("schema"), this);
      Object unused = reader.apply(fields);
      if (fields.keysVary) {
        return object();
      }
      for (String key : fields.asked) {
        if (known.add(key)) {
          if (!given.isEmpty()) {
            optional.add(key);
          }
          samples(properties.withObjectProperty(key))
              .forEach(value -> inputs.add(with(given, key, value)));
        }
      }
      known.stream()
          .filter(key -> !given.containsKey(key) && !rejected.contains(key))
          .forEach(optional::add);
    }
    ObjectNode schema = object().put("additionalProperties", false);
    for (String key : properties.propertyNames()) {
      properties.withObjectProperty(key).putIfAbsent("type", schema.stringNode("string"));
      if (!optional.contains(key)) {
        schema.withArrayProperty("required").add(key);
      }
    }
    return schema.set("properties", properties);
  }

  void value(String key, Function<String, ?> format) {
    properties.withObjectProperty(key).setAll(schemaOf(format));
  }

  void list(String key, Function<String, ?> format) {
    array(key).withObjectProperty("items").setAll(schemaOf(format));
  }

  void limit(String key, int mostItems) {
    array(key).put("maxItems", mostItems);
  }

  void freeObject(String key) {
    properties.set(key, object());
  }

  void nested(String key, Function<Fields, ?> reader) {
    if (!properties.path(key).has("type")) {
      properties.set(key, of(reader));
    }
  }

  void nestedList(String key, Function<Fields, ?> reader) {
    if (!array(key).has("items")) {
      array(key).set("items", of(reader));
    }
  }

  void rejected(String key) {
    rejected.add(key);
  }

  private ObjectNode array(String key) {
    return properties.withObjectProperty(key).put("type", "array");
  }

  private static ObjectNode object() {
    return Json.MAPPER.createObjectNode().put("type", "object").put("additionalProperties", true);
  }

  private static ObjectNode schemaOf(Function<String, ?> format) {
    return Json.tree(
        format instanceof Format<?> known
            ? new TreeMap<>(known.schema())
            : Map.of("type", "string"));
  }

  /** A broken value counts as given, and reaches no format. */
  private static Stream<Input> samples(JsonNode schema) {
    return Stream.concat(
        Stream.of(new Input.Broken(1)),
        schema.path("enum").valueStream().map(choice -> new Input.Text(1, choice.asString())));
  }

  private static Map<String, Input.Entry> with(
      Map<String, Input.Entry> given, String key, Input value) {
    Map<String, Input.Entry> more = new HashMap<>(given);
    more.put(key, new Input.Entry(1, value));
    return more;
  }
}
