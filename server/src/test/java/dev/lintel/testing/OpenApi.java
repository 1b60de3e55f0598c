package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.lintel.platform.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Holds the API's answers to its description. */
public final class OpenApi {
  private OpenApi() {}

  public static Reply conforming(Node node, String method, String path, Reply reply) {
    JsonNode description = Json.MAPPER.readTree(node.get("/api/v1/openapi.json").body());
    JsonNode response =
        reply.status() >= 400
            ? description.at("/components/responses/Problem")
            : description
                .path("paths")
                .path(path)
                .path(method)
                .path("responses")
                .path("" + reply.status());
    if (reply.status() == 204) {
      assertThat(response.isObject()).as("%s %s describes 204", method, path).isTrue();
      return reply;
    }
    JsonNode schema = response.path("content").path(reply.header("Content-Type")).path("schema");
    assertThat(schema.isObject()).as("%s %s describes %s", method, path, reply).isTrue();
    ObjectNode whole = (ObjectNode) schema.deepCopy();
    whole.set("components", description.path("components"));

    var validator =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(whole);
    assertThat(validator.validate(Json.MAPPER.readTree(reply.body()))).as(reply.body()).isEmpty();
    return reply;
  }
}
