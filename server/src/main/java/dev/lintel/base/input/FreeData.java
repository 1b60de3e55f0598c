package dev.lintel.base.input;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * An object whose keys and types are its author's own, such as attributes for conditions. It is
 * kept as text, since a page of them would take many times the memory as maps.
 */
public final class FreeData {
  public static final FreeData EMPTY = new FreeData("{}");

  private static final int MAX_LENGTH = 16_000;
  private static final int MAX_VALUES = 1000;
  private static final Pattern WHOLE = Pattern.compile("-?(0|[1-9]\\d{0,17})");
  private static final Pattern DECIMAL =
      Pattern.compile("-?(0|[1-9]\\d{0,17})\\.\\d{1,18}([eE][-+]?\\d{1,2})?");

  private final String json;

  public FreeData(String json) {
    this.json = json;
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static FreeData of(JsonNode json) {
    return new FreeData(json.toString());
  }

  @JsonValue
  @JsonRawValue
  public String json() {
    return json;
  }

  /** A copy that may be changed. */
  public ObjectNode tree() {
    return (ObjectNode) Json.MAPPER.readTree(json);
  }

  /** Stops at the limit, however large it is. */
  public static void requireSmall(JsonNode data) {
    Deque<JsonNode> open = new ArrayDeque<>(List.of(data));
    int values = 0;
    int length = 0;
    while (!open.isEmpty()) {
      JsonNode next = open.remove();
      values += next.size();
      length +=
          next.isContainer()
              ? next.propertyNames().stream().mapToInt(String::length).sum()
              : next.asString("").length();
      if (values > MAX_VALUES || length > MAX_LENGTH) {
        throw new IllegalArgumentException("must have at most 1,000 values and 16,000 characters");
      }
      next.forEach(open::add);
    }
  }

  static FreeData read(Input input) {
    if (!(input instanceof Input.Entries object)) {
      throw new IllegalArgumentException("must be a set of keys and values");
    }
    JsonNode data = Json.tree(entries(object));
    requireSmall(data);
    return of(data);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FreeData data && (json.equals(data.json) || tree().equals(data.tree()));
  }

  @Override
  public int hashCode() {
    return tree().hashCode();
  }

  private static Map<String, Object> entries(Input.Entries object) {
    Map<String, Object> data = new TreeMap<>();
    object
        .entries()
        .forEach(
            (key, entry) ->
                value(entry.value()).ifPresent(value -> data.put(storable(key), value)));
    return data;
  }

  private static Optional<Object> value(Input input) {
    if (input instanceof Input.Entries object) {
      return Optional.of(entries(object));
    } else if (input instanceof Input.Items list) {
      return Optional.of(list.items().stream().flatMap(item -> value(item).stream()).toList());
    }
    return input instanceof Input.Text text ? Optional.of(scalar(text)) : Optional.empty();
  }

  private static Object scalar(Input.Text text) {
    String value = text.value();
    if (text.bare() && WHOLE.matcher(value).matches()) {
      return Long.valueOf(value);
    } else if (text.bare() && DECIMAL.matcher(value).matches()) {
      return Double.valueOf(value);
    }
    return text.bare() && value.matches("true|false") ? Boolean.valueOf(value) : storable(value);
  }

  private static String storable(String text) {
    if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
      throw new IllegalArgumentException("must not have a NUL byte or half a character");
    }
    return text;
  }
}
