package dev.lintel.ui.console;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A form's fields and button, and what went wrong when it was sent. */
public final class Form {
  public final List<Field> fields = new ArrayList<>();
  public final List<String> mistakes = new ArrayList<>();
  public final String button;
  public final String cancel;
  public String tone = "primary";
  public String method = "post";
  public boolean readOnly;

  /** A digest of what was stored when the form was opened. */
  public String version = "";

  /** {@code cancel} is the route to go back to. */
  Form(String button, String cancel, Field... fields) {
    this.button = button;
    this.cancel = cancel;
    Collections.addAll(this.fields, fields);
  }

  Form add(boolean offered, Field... more) {
    if (offered) {
      Collections.addAll(fields, more);
    }
    return this;
  }

  Form dangerous() {
    tone = "danger";
    return this;
  }

  public boolean hasFaults() {
    return fields.stream().anyMatch(field -> field.fault != null);
  }

  void fill(JsonNode stored) {
    withValues().forEach(field -> field.show(field.asTyped(field.in(stored))));
  }

  void take(Submission submission) {
    withValues().forEach(field -> field.take(submission));
  }

  void showMistakes(Problem problem) {
    mistakes.addAll(Field.showMistakes(fields, problem));
  }

  /** Everything that was typed. */
  ObjectNode body() {
    ObjectNode body = Json.MAPPER.createObjectNode();
    withValues().forEach(field -> put(body, field, field.asJson(field.values)));
    return body;
  }

  /** A merge patch of only what differs from what is stored. */
  ObjectNode changes(JsonNode stored) {
    ObjectNode patch = Json.MAPPER.createObjectNode();
    withValues()
        .filter(field -> differs(field, stored))
        .forEach(
            field -> put(patch, field, replacing(field.in(stored), field.asJson(field.values))));
    return patch;
  }

  /** Only the form's own fields count, so that a change to anything else is no conflict. */
  String versionOf(JsonNode stored) {
    return DigestUtils.sha256Hex(
        withValues().map(field -> field.in(stored).toString()).collect(Collectors.joining("\n")));
  }

  void showTheirs(JsonNode stored) {
    withValues()
        .filter(field -> !field.kind.equals("password") && differs(field, stored))
        .forEach(field -> field.theirs = Values.text(field.in(stored)));
  }

  private Stream<Field> withValues() {
    return fields.stream().filter(Field::hasValue);
  }

  private static boolean differs(Field field, JsonNode stored) {
    JsonNode typed = field.asJson(field.values);
    JsonNode before = field.asJson(field.asTyped(field.in(stored)));
    boolean unordered = field.kind.equals("checkbox") || field.kind.equals("matrix");
    return unordered
        ? !Set.copyOf(Values.texts(typed)).equals(Set.copyOf(Values.texts(before)))
        : !typed.equals(before);
  }

  private static void put(ObjectNode body, Field field, JsonNode value) {
    int dot = field.name.lastIndexOf('.');
    if (!value.isNull() || !field.kind.equals("password")) {
      (dot < 0 ? body : body.withObjectProperty(field.name.substring(0, dot)))
          .set(field.name.substring(dot + 1), value);
    }
  }

  /** A merge patch keeps the members that it does not name, so those that are gone become null. */
  private static JsonNode replacing(JsonNode stored, JsonNode typed) {
    if (stored.isObject() && typed instanceof ObjectNode object) {
      stored.forEachEntry(
          (name, old) ->
              object.set(
                  name, object.has(name) ? replacing(old, object.get(name)) : object.nullNode()));
    }
    return typed;
  }
}
