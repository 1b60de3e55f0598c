package dev.lintel.provisioning.manifest;

import dev.lintel.base.api.JsonBody;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Json;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Takes one kind of entry apart into fields, and reads it from them again. A field is a key or,
 * where that holds an object, each of its keys, as in "address/locality".
 *
 * @param writer gives it under the manifest's keys, with its defaults
 * @param dependents fields that say something only of the value of another, and that other
 */
record Shape<T>(
    Function<T, ObjectNode> writer, Function<Fields, T> reader, Map<String, String> dependents) {

  Shape(Function<T, ObjectNode> writer, Function<Fields, T> reader) {
    this(writer, reader, Map.of());
  }

  static String keyOf(String field) {
    return field.split("/", 2)[0];
  }

  Map<String, JsonNode> fields(T value) {
    return fields(writer.apply(value));
  }

  /** Also those that are given but never written, such as a secret. */
  Map<String, JsonNode> fields(T value, ObjectNode given) {
    return fields(given.deepCopy().setAll(writer.apply(value)));
  }

  /** Refuses as the API would. */
  Entry<T> read(Map<String, JsonNode> fields) {
    ObjectNode whole = Json.MAPPER.createObjectNode();
    fields.forEach(
        (field, value) -> {
          String[] path = field.split("/", 2);
          (path.length == 1 ? whole : whole.withObjectProperty(path[0]))
              .set(path[path.length - 1], value);
        });
    return JsonBody.parse(new byte[] {'{', '}'})
        .over(whole)
        .read(read -> new Entry<>(reader.apply(read), read));
  }

  private static Map<String, JsonNode> fields(ObjectNode entry) {
    Map<String, JsonNode> fields = new TreeMap<>();
    entry.forEachEntry(
        (key, value) -> {
          if (value.isObject()) {
            value.forEachEntry((inner, part) -> fields.put(key + "/" + inner, part));
          } else if (!value.isNull()) {
            fields.put(key, value);
          }
        });
    return fields;
  }
}
