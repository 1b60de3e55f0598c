package dev.lintel.provisioning.manifest;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An entry as one version of the file has it, field by field. */
final class Draft<T> {
  final Shape<T> shape;

  /** {@link Entry#content}. */
  final ObjectNode given;

  /** With the defaults, since some follow from other fields. */
  final Map<String, JsonNode> fields;

  Draft(Shape<T> shape, T value, ObjectNode given) {
    this.shape = shape;
    this.given = given;
    this.fields = shape.fields(value, given);
  }

  static <T> Draft<T> of(Shape<T> shape, Entry<T> entry) {
    return new Draft<>(shape, entry.value(), (ObjectNode) Json.MAPPER.readTree(entry.content()));
  }

  boolean gives(String field) {
    return given.has(Shape.keyOf(field));
  }

  /** What each field says. To spell a default out is a change, or it could not be enforced. */
  Map<String, String> texts() {
    Map<String, String> texts = new TreeMap<>();
    fields.forEach((field, value) -> texts.put(field, gives(field) + " " + value));
    return texts;
  }

  /** The fields that only one side has, or in which the two differ. */
  static Set<String> differing(Map<String, ?> one, Map<String, ?> other) {
    return Stream.concat(one.keySet().stream(), other.keySet().stream())
        .filter(field -> !Objects.equals(one.get(field), other.get(field)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** What is stored, with the changed fields as they are here. */
  T over(T stored, Predicate<String> changed) {
    Map<String, JsonNode> before = shape.fields(stored);
    Map<String, JsonNode> merged = new TreeMap<>(before);
    for (String field : differing(before, fields)) {
      String subject = shape.dependents().get(field);
      if (changed.test(subject == null || agrees(before, subject) ? field : subject)) {
        merged.compute(field, (same, old) -> fields.get(field));
      }
    }
    try {
      return shape.read(merged).value();
    } catch (Problem misfit) {
      throw Problem.invalid(
          "This change does not fit what was changed elsewhere: "
              + misfit.detail()
              + " Give the fields concerned in this entry too, or change them back first.");
    }
  }

  private boolean agrees(Map<String, JsonNode> stored, String field) {
    return Objects.equals(stored.get(field), fields.get(field));
  }
}
