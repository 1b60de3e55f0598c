package dev.lintel.base.api;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Input;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Mistakes;
import dev.lintel.base.input.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A request's body, read by the same {@link Fields} as a manifest. None counts as {@code {}}. */
public final class JsonBody {
  private final JsonNode json;

  JsonBody(JsonNode json) {
    this.json = json;
  }

  /** One that did not come by HTTP, under the limits of a batch. */
  public static JsonBody parse(byte[] bytes) {
    if (bytes.length > 1 << 20) {
      throw new Problem(413, "invalid_request", "The body is larger than 1 MB.");
    }
    return JsonBodies.body(bytes, true);
  }

  /** Refuses with every mistake at once. */
  public <T> T read(Function<Fields, T> reader) {
    Mistakes mistakes = new Mistakes("body");
    Optional<T> value = Fields.read(convert(object()), "The body", mistakes, reader);
    if (!mistakes.messages().isEmpty()) {
      throw new Problem(400, "validation_failed", mistakes.messages(), Map.of());
    }
    return value.orElseThrow();
  }

  /**
   * What is stored, with this body as a merge patch over it (RFC 7396). The whole is then read as
   * if it were new.
   */
  public JsonBody over(Object stored) {
    return new JsonBody(merge(Json.tree(stored), object()));
  }

  /**
   * For values that stay unless they are named, where a null would be lost: it becomes what {@code
   * removals} has in its place.
   */
  public JsonBody withNullsAs(Object removals) {
    return new JsonBody(replaceNulls(object().deepCopy(), Json.tree(removals)));
  }

  /** The {@code items} of a {@link Batch}. */
  public List<JsonBody> items() {
    JsonNode items = object().path("items");
    if (json.size() != 1 || !items.isArray() || items.isEmpty() || items.size() > Batch.MAX_ITEMS) {
      throw Problem.invalid(
          "The body must have only items, a list of 1 to " + Batch.MAX_ITEMS + " objects.");
    }
    return items.valueStream().map(JsonBody::new).toList();
  }

  /** As it was sent. */
  public ObjectNode object() {
    if (json instanceof ObjectNode object) {
      return object;
    }
    throw new Problem(400, "invalid_json", "The body must be a JSON object.");
  }

  private static JsonNode merge(JsonNode stored, JsonNode patch) {
    if (!(stored instanceof ObjectNode merged) || !patch.isObject()) {
      return patch;
    }
    patch.forEachEntry((name, value) -> merged.set(name, merge(merged.path(name), value)));
    return merged;
  }

  private static JsonNode replaceNulls(JsonNode given, JsonNode removal) {
    if (given instanceof ObjectNode object && removal.isObject()) {
      removal.forEachEntry(
          (name, inner) -> {
            if (object.has(name)) {
              object.set(name, replaceNulls(object.get(name), inner));
            }
          });
    }
    return given.isNull() ? removal : given;
  }

  /** A member that is null counts as absent. */
  private static Input convert(JsonNode json) {
    if (json.isArray()) {
      return new Input.Items(1, json.valueStream().map(JsonBody::convert).toList());
    } else if (!json.isObject()) {
      return json.isNull()
          ? new Input.Nothing(1)
          : new Input.Text(1, json.asString(), !json.isString());
    }
    Map<String, Input.Entry> entries = new LinkedHashMap<>();
    json.propertyStream()
        .filter(member -> !member.getValue().isNull())
        .forEach(
            member -> entries.put(member.getKey(), new Input.Entry(1, convert(member.getValue()))));
    return new Input.Entries(1, entries);
  }
}
