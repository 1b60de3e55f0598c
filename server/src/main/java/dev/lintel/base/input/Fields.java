package dev.lintel.base.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one object of an {@link Input}. A mistake is noted and reading goes on with a stand-in, so
 * nothing read here may be used before {@link Mistakes#throwIfAny} has passed. A key that the
 * reader never asks for is a mistake too. {@link InputSchema} runs the same readers to describe
 * them, so a reader only reads: it stores nothing and does not throw.
 */
public final class Fields {
  private static final int MAX_LIST = 1000;

  private final Input.Entries input;
  private final Mistakes mistakes;
  private final @Nullable InputSchema schema;
  final Set<String> asked = new LinkedHashSet<>();
  private final Map<String, Object> understood = new HashMap<>();

  boolean keysVary;

  /** With a {@code schema}, it also notes there what the reader asks for. */
  Fields(Input.Entries input, Mistakes mistakes, @Nullable InputSchema schema) {
    this.schema = schema;
    this.input = input;
    this.mistakes = mistakes;
  }

  public static <T> Optional<T> read(
      Input input, String what, Mistakes mistakes, Function<Fields, T> reader) {
    if (!(input instanceof Input.Entries entries)) {
      wrongShape(input, what + " must be a set of \"key: value\" lines.", mistakes);
      return Optional.empty();
    }
    Fields fields = new Fields(entries, mistakes, null);
    T value = reader.apply(fields);
    fields.rejectUnknownKeys();
    return Optional.of(value);
  }

  public boolean has(String key) {
    return !(value(key) instanceof Input.Nothing);
  }

  /** The line of a key, or of this object if the key is absent. */
  public int line(String key) {
    Input.Entry entry = input.entries().get(key);
    return entry == null ? input.line() : entry.line();
  }

  /** Notes a mistake. The message continues the key: "must be…". */
  public void reject(String key, String message) {
    describe(schema -> schema.rejected(key));
    mistakes.add(line(key), key + " " + message + ".");
  }

  public String required(String key, Function<String, String> format) {
    if (!input.entries().containsKey(key)) {
      reject(key, "is missing");
    }
    return optional(key, format).orElse("");
  }

  public <T> Optional<T> optional(String key, Function<String, T> format) {
    describe(schema -> schema.value(key, format));
    if (has(key)) {
      Optional<T> value = scalar(key, value(key), format);
      value.ifPresent(read -> understood.putIfAbsent(key, read.toString()));
      return value;
    }
    // To read "require_consent:" or "password: #1" as absent would quietly do something else.
    if (input.entries().containsKey(key)) {
      reject(key, "has no value; one that starts with \"#\" must be in quotes");
    }
    return Optional.empty();
  }

  public boolean flag(String key, boolean fallback) {
    return optional(key, Formats.FLAG).orElse(fallback);
  }

  /** A list without repeats. A single value counts as a list of one. */
  public List<String> list(String key, Function<String, String> format) {
    describe(schema -> schema.list(key, format));
    Input value = value(key);
    List<Input> items = value instanceof Input.Text ? List.of(value) : items(key);
    if (items.size() > MAX_LIST) {
      reject(key, "has more than " + MAX_LIST + " items");
      return List.of();
    }
    List<String> values =
        items.stream().flatMap(item -> scalar(key, item, format).stream()).distinct().toList();
    if (has(key)) {
      understood.putIfAbsent(key, values);
    }
    return values;
  }

  public <T> Optional<T> object(String key, Function<Fields, T> reader) {
    describe(schema -> schema.nested(key, reader));
    Function<Fields, T> noting =
        inner -> {
          T value = reader.apply(inner);
          understood.putIfAbsent(key, inner.content());
          return value;
        };
    return has(key) ? read(value(key), key, mistakes, noting) : Optional.empty();
  }

  /** A list of objects that belong to this one, and so count in its {@link #content}. */
  public <T> List<T> parts(String key, int most, Function<Fields, T> reader) {
    describe(schema -> schema.limit(key, most));
    if (items(key).size() > most) {
      reject(key, "has more than " + most + " items");
      return List.of();
    }
    List<String> contents = new ArrayList<>();
    List<T> parts =
        objects(
            key,
            inner -> {
              T part = reader.apply(inner);
              contents.add(inner.content());
              return part;
            });
    if (has(key)) {
      understood.putIfAbsent(key, contents);
    }
    return parts;
  }

  /** An object with any keys, whose numbers and truth values keep their type. */
  public FreeData data(String key) {
    describe(schema -> schema.freeObject(key));
    if (has(key) && !(value(key) instanceof Input.Broken)) {
      try {
        FreeData data = FreeData.read(value(key));
        understood.putIfAbsent(key, data);
        return data;
      } catch (IllegalArgumentException e) {
        reject(key, String.valueOf(e.getMessage()));
      }
    }
    return FreeData.EMPTY;
  }

  /** Notes a mistake if two of a list's items have the same name. */
  public void requireDistinct(String key, Stream<String> names) {
    Set<String> seen = new HashSet<>();
    names
        .filter(name -> !name.isEmpty() && !seen.add(name))
        .forEach(name -> reject(key, "has \"" + name + "\" twice"));
  }

  /** For an object whose keys are known only later: reads nothing yet, but notes what it says. */
  public void postpone(String key) {
    describe(schema -> schema.freeObject(key));
    if (value(key) instanceof Input.Entries object) {
      Map<String, String> texts = new TreeMap<>();
      object.entries().forEach((name, entry) -> texts.put(name, asText(entry.value())));
      understood.put(key, Json.write(texts));
    }
  }

  /** Says that the keys depend on the installation, so that no schema lists them. */
  public void keysVary() {
    keysVary = true;
  }

  public <T> List<T> objects(String key, Function<Fields, T> reader) {
    describe(schema -> schema.nestedList(key, reader));
    return items(key).stream()
        .flatMap(item -> read(item, "Each item of " + key, mistakes, reader).stream())
        .toList();
  }

  /**
   * What was read here, lists of objects and the given keys aside, whatever its layout, order of
   * keys or spelling of values. A key that is not given has no part in it, so a release can add one
   * with a default.
   */
  public String content(String... without) {
    Map<String, Object> content = new TreeMap<>(understood);
    content.keySet().removeAll(List.of(without));
    return Json.write(content);
  }

  private static String asText(Input value) {
    if (value instanceof Input.Items list) {
      return list.items().stream().map(Fields::asText).collect(Collectors.joining("\n"));
    }
    return value instanceof Input.Text text ? text.value() : "";
  }

  private void describe(Consumer<InputSchema> note) {
    if (schema != null) {
      note.accept(schema);
    }
  }

  private List<Input> items(String key) {
    if (value(key) instanceof Input.Items list) {
      return list.items();
    }
    if (has(key)) {
      wrongShape(value(key), key + " must be a list; start each item with \"- \".", mistakes);
    }
    return List.of();
  }

  private <T> Optional<T> scalar(String key, Input value, Function<String, T> format) {
    if (!(value instanceof Input.Text text)) {
      wrongShape(value, key + " must be a single value here.", mistakes);
      return Optional.empty();
    }
    try {
      return Optional.of(format.apply(text.value()));
    } catch (IllegalArgumentException e) {
      String rule = String.valueOf(e.getMessage());
      mistakes.add(text.line(), key + " " + rule + (rule.matches(".*[.?]") ? "" : "."));
      return Optional.empty();
    }
  }

  private Input value(String key) {
    asked.add(key);
    Input.Entry entry = input.entries().get(key);
    return entry == null ? new Input.Nothing(input.line()) : entry.value();
  }

  private void rejectUnknownKeys() {
    input
        .entries()
        .forEach(
            (key, entry) -> {
              if (!asked.contains(key)) {
                mistakes.add(entry.line(), unknown(key, entry.value()));
              }
            });
  }

  /** What follows a comma, or a colon without a space, parses as a key but may be a secret. */
  private String unknown(String key, Input value) {
    String name = key.replaceFirst("(?s)([:=]|(?<=.{60})).+", "$1…");
    String hint = Spelling.suggestion(name, asked);
    if (hint.isEmpty() && value instanceof Input.Nothing) {
      return "There is an unknown key without a value here. A value with a comma must be in quotes.";
    }
    return "\"%s\" is not a known key.%s"
        .formatted(name, hint.isEmpty() ? " Known here: " + String.join(", ", asked) + "." : hint);
  }

  private static void wrongShape(Input value, String message, Mistakes mistakes) {
    if (!(value instanceof Input.Broken)) {
      mistakes.add(value.line(), message);
    }
  }
}
