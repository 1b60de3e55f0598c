package dev.lintel.base.openapi;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** An OpenAPI document, arranged for the template {@code api-reference}. */
record Reference(String about, List<Group> groups, List<Row> refusals, List<Schema> schemas) {
  record Group(String name, String about, List<Operation> operations) {}

  record Operation(
      String id, String method, String path, String summary, String about, List<Row> rows) {}

  record Schema(String name, String about, List<Row> rows) {}

  /** A parameter, body, answer or property. Its {@code type} is followed by a {@code link}. */
  record Row(String name, String note, String type, String link, String about, String limits) {}

  static Reference of(JsonNode document) {
    return new Reference(
        about(document.path("info")),
        document.path("tags").valueStream().map(tag -> group(tag, document.path("paths"))).toList(),
        document
            .at("/components/responses")
            .propertyStream()
            .flatMap(refusal -> message(refusal.getKey(), "", refusal.getValue()))
            .toList(),
        document
            .at("/components/schemas")
            .propertyStream()
            .map(schema -> schema(schema.getKey(), schema.getValue()))
            .toList());
  }

  private static Group group(JsonNode tag, JsonNode paths) {
    List<Operation> operations = new ArrayList<>();
    paths.forEachEntry(
        (path, methods) ->
            Stream.of("get", "post", "put", "patch", "delete")
                .filter(method -> methods.path(method).at("/tags/0").equals(tag.get("name")))
                .forEach(method -> operations.add(operation(method, path, methods.get(method)))));
    return new Group(tag.path("name").asString(), about(tag), operations);
  }

  private static Operation operation(String method, String path, JsonNode operation) {
    List<Row> rows = new ArrayList<>();
    for (JsonNode parameter : operation.path("parameters")) {
      String note =
          parameter.path("in").asString()
              + (parameter.path("required").asBoolean(false) ? ", required" : "");
      rows.add(
          row(parameter.path("name").asString(), note, parameter.path("schema"), about(parameter)));
    }
    message("Body", "", operation.path("requestBody")).forEach(rows::add);
    operation
        .path("responses")
        .forEachEntry(
            (status, answer) -> {
              if (!answer.has("$ref")) {
                message(status, "answer", answer).forEach(rows::add);
              }
            });
    return new Operation(
        operation.path("operationId").asString(),
        method.toUpperCase(Locale.ROOT),
        path,
        operation.path("summary").asString(),
        about(operation),
        rows);
  }

  private static Stream<Row> message(String name, String note, JsonNode message) {
    JsonNode content = message.path("content");
    JsonNode schema = content.findPath("schema");
    if (message.isMissingNode()) {
      return Stream.empty();
    } else if (schema.has("properties")) {
      return properties(name + ": ", schema);
    }
    return Stream.of(
        schema.has("$ref")
            ? row(name, note, schema, about(message))
            : new Row(
                name, note, String.join(", ", content.propertyNames()), "", about(message), ""));
  }

  private static Schema schema(String name, JsonNode schema) {
    return new Schema(name, about(schema) + " " + limits(schema), properties("", schema).toList());
  }

  /** Those of an object without a name follow it, as in {@code contact.email}. */
  private static Stream<Row> properties(String prefix, JsonNode schema) {
    return schema
        .path("properties")
        .propertyStream()
        .flatMap(
            property -> {
              String name = prefix + property.getKey();
              JsonNode value = property.getValue();
              String note = Schemas.requires(schema, property.getKey()) ? "required" : "";
              return Stream.concat(
                  Stream.of(row(name, note, value, about(value))), properties(name + ".", value));
            });
  }

  private static Row row(String name, String note, JsonNode schema, String about) {
    JsonNode value = schema.has("items") ? schema.get("items") : schema;
    String link = value.path("$ref").asString("").replaceFirst(".*/", "");
    String list = "list of " + String.join(" or ", Schemas.types(value).toList());
    String type =
        Schemas.types(schema)
            .filter(each -> !each.equals("null"))
            .map(each -> each.equals("array") ? list : schema.path("format").asString(each))
            .collect(joining(" or "));
    return new Row(name, note, type, link, about, limits(value));
  }

  private static String limits(JsonNode schema) {
    if (schema.has("enum")) {
      return schema
          .get("enum")
          .valueStream()
          .filter(JsonNode::isString)
          .map(JsonNode::asString)
          .collect(joining(", ", "One of ", "."));
    } else if (schema.has("maximum")) {
      return "From " + schema.get("minimum") + " to " + schema.get("maximum") + ".";
    } else if (schema.has("pattern")) {
      return "Matches " + schema.get("pattern").asString();
    }
    return schema.has("maxLength") ? "At most " + schema.get("maxLength") + " characters." : "";
  }

  private static String about(JsonNode described) {
    return described.path("description").asString("");
  }
}
