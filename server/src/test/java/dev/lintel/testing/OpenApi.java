package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.lintel.base.input.Json;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Holds the API's answers, and the bodies that it has accepted, to its description. */
public final class OpenApi {
  private static final Map<JsonNode, Schema> VALIDATORS = new ConcurrentHashMap<>();
  private static volatile JsonNode description;

  private OpenApi() {}

  /** The path may have values in the place of its variables. */
  public static Reply conforming(Node node, String method, String path, Reply reply) {
    JsonNode operation = operation(node, method, path);
    JsonNode response =
        reply.status() >= 400
            ? description.at("/components/responses/Problem")
            : operation.path("responses").path("" + reply.status());
    assertThat(response.isObject()).as("%s %s describes %s", method, path, reply).isTrue();
    if (reply.status() != 204) {
      JsonNode content = response.path("content").path(reply.header("Content-Type").split(";")[0]);
      assertThat(content.isObject()).as("%s %s describes %s", method, path, reply).isTrue();
      if (reply.header("Content-Type").matches(".*[/+]json.*")) {
        validate(content.path("schema"), reply.body());
      }
    }
    return reply;
  }

  static void accepted(Node node, String method, String path, String json) {
    JsonNode schema =
        operation(node, method, path).at("/requestBody/content/application~1json/schema");
    if (path.endsWith("/batch")) {
      // A batch is accepted even if some of its items are refused.
      schema = schema.deepCopy();
      schema.withObject("/properties/items").putObject("items").put("type", "object");
    }
    if (!json.equals("{}") || schema.isObject()) {
      validate(schema, json);
    }
  }

  private static JsonNode operation(Node node, String method, String path) {
    if (description == null) {
      description = Json.MAPPER.readTree(node.get("/api/v1/openapi.json").body());
    }
    return description
        .path("paths")
        .propertyStream()
        .filter(
            described ->
                described.getValue().has(method)
                    && path.split("\\?")[0].matches(
                        described.getKey().replaceAll("\\{\\w+}", "[^/]+")))
        .min(Map.Entry.comparingByKey())
        .map(described -> described.getValue().path(method))
        .orElse(description.path("nothing"));
  }

  private static void validate(JsonNode schema, String json) {
    assertThat(schema.isObject()).as("a schema for " + json).isTrue();
    Schema validator =
        VALIDATORS.computeIfAbsent(
            schema,
            key ->
                SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                    .getSchema(
                        ((ObjectNode) key.deepCopy())
                            .set("components", description.path("components"))));
    assertThat(validator.validate(Json.MAPPER.readTree(json))).as(json).isEmpty();
  }
}
