package dev.lintel.ui.console;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.StringNode;

/** One input of a form. Its name is that of its member in the API, with a dot for each level. */
public final class Field {
  public record Option(String value, String label, @Nullable String hint) {
    static Option of(String value, String label) {
      return new Option(value, label, null);
    }

    static List<Option> plain(String... values) {
      return Stream.of(values).map(value -> of(value, value)).toList();
    }
  }

  public final String kind;
  public final String name;
  public final String label;
  public final List<Option> options = new ArrayList<>();
  public final List<String> suggestions = new ArrayList<>();
  public @Nullable PermissionMatrix matrix;
  public List<String> values = List.of();
  public @Nullable String hint;
  public @Nullable String fault;

  /** The value that someone else has saved since the form was opened. */
  public @Nullable String theirs;

  public boolean required;
  private boolean emptyIsAbsent;

  /** The kind is one that {@code admin-form.html} can draw. */
  Field(String kind, String name, String label) {
    this.kind = kind;
    this.name = name;
    this.label = label;
  }

  static Field text(String name, String label) {
    return new Field("text", name, label);
  }

  static Field search(String label) {
    return new Field("search", "q", label);
  }

  /** Never filled in, and left as it is when empty. */
  static Field secret(String name, String label) {
    return new Field("password", name, label);
  }

  static Field duration(String name, String label) {
    return new Field("duration", name, label);
  }

  static Field flag(String name, String label) {
    return new Field("flag", name, label);
  }

  /** A list, one on each line. */
  static Field lines(String name, String label) {
    return new Field("lines", name, label);
  }

  static Field json(String name, String label) {
    return new Field("json", name, label);
  }

  static Field heading(String label) {
    return new Field("heading", "", label);
  }

  static Field select(String name, String label, List<Option> options) {
    return new Field("select", name, label).offering(options);
  }

  /** For a list's filter, where none is chosen at first. */
  static Field anyOf(String name, String label, String... values) {
    return select(name, label, List.of(Option.of("", "Any"))).offering(Option.plain(values));
  }

  static Field radios(String name, String label, List<Option> options) {
    return new Field("radio", name, label).offering(options);
  }

  static Field checks(String name, String label, List<Option> options) {
    return new Field("checkbox", name, label).offering(options);
  }

  /** Puts each mistake beside the field that it starts with, and returns the others. */
  static List<String> showMistakes(List<Field> fields, Problem problem) {
    List<String> others = new ArrayList<>();
    for (String mistake : problem.mistakes()) {
      String key = mistake.split("[ ,]", 2)[0];
      fields.stream()
          .filter(
              field ->
                  field.fault == null && (field.name.equals(key) || field.name.endsWith("." + key)))
          .findFirst()
          .ifPresentOrElse(
              field -> field.fault = field.label + mistake.substring(key.length()),
              () -> others.add(mistake));
    }
    return others;
  }

  Field offering(List<Option> more) {
    options.addAll(more);
    return this;
  }

  Field hint(String text) {
    hint = text;
    return this;
  }

  Field required() {
    required = true;
    return this;
  }

  /** For checkboxes where ticking none means the API's default, and not an empty list. */
  Field orDefault() {
    emptyIsAbsent = true;
    return this;
  }

  Field preset(String... initial) {
    values = List.of(initial);
    return this;
  }

  public String value() {
    return values.isEmpty() ? "" : values.get(0);
  }

  public String id() {
    return "field-" + name.replace('.', '-');
  }

  public @Nullable String describedBy() {
    String ids =
        (hint == null ? "" : id() + "-hint ")
            + (fault == null ? "" : id() + "-fault ")
            + (theirs == null ? "" : id() + "-theirs");
    return ids.isBlank() ? null : ids.strip();
  }

  boolean hasValue() {
    return !kind.equals("heading") && !kind.equals("file");
  }

  void take(Submission form) {
    show(form.all(name));
  }

  /** A choice that is not on offer is added, or saving would drop it. */
  void show(List<String> shown) {
    values = shown;
    if (!options.isEmpty()) {
      shown.stream()
          .filter(value -> options.stream().noneMatch(option -> option.value().equals(value)))
          .toList()
          .forEach(value -> options.add(Option.of(value, value)));
    }
  }

  JsonNode in(JsonNode object) {
    return object.at("/" + name.replace('.', '/'));
  }

  /** How the form shows what is stored. */
  List<String> asTyped(JsonNode stored) {
    if (stored.isMissingNode() || stored.isNull() || (stored.isContainer() && stored.isEmpty())) {
      return List.of();
    }
    return switch (kind) {
      case "flag" -> stored.asBoolean() ? List.of("on") : List.of();
      case "checkbox", "matrix" -> Values.texts(stored);
      case "lines" -> List.of(String.join("\n", Values.texts(stored)));
      case "json" -> List.of(Values.pretty(stored));
      case "duration" -> List.of(Values.duration(stored.asLong()));
      default -> List.of(Values.text(stored));
    };
  }

  /** What is sent for these values. Null removes the member. */
  JsonNode asJson(List<String> typed) {
    String text = typed.isEmpty() ? "" : typed.get(0).strip();
    return switch (kind) {
      case "flag" -> BooleanNode.valueOf(!typed.isEmpty());
      case "checkbox", "matrix" ->
          typed.isEmpty() && emptyIsAbsent
              ? NullNode.instance
              : Json.MAPPER.valueToTree(
                  typed.stream().filter(value -> !value.isEmpty()).distinct().toList());
      case "lines" ->
          text.isEmpty()
              ? NullNode.instance
              : Json.MAPPER.valueToTree(
                  text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList());
      case "json" -> text.isEmpty() ? NullNode.instance : parse(text);
      default -> text.isEmpty() ? NullNode.instance : StringNode.valueOf(text);
    };
  }

  private JsonNode parse(String text) {
    try {
      return Json.MAPPER.readTree(text);
    } catch (JacksonException e) {
      throw Problem.invalid(
          name
              + " is not valid JSON"
              + (e.getLocation() == null
                  ? "."
                  : ": see line " + e.getLocation().getLineNr() + "."));
    }
  }
}
