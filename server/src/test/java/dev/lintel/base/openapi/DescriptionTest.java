package dev.lintel.base.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/** The generated descriptions of the API and of the manifest. */
class DescriptionTest extends ServerTest {
  private final JsonNode description =
      Json.MAPPER.readTree(node.get("/api/v1/openapi.json").body());

  @Test
  void everythingHasItsWordsAndNoWordsAreLeftOver() throws IOException {
    Wording operations = new Wording("operations.yaml");
    Wording schemas = new Wording("schemas.yaml");
    ApplicationContext beans =
        node.application().service(RequestMappingHandlerMapping.class).getApplicationContext();

    JsonNode built = new Description(beans, operations, schemas).build(node.issuer());
    ManifestSchema.generate(schemas);

    // For a linter or a generator of clients.
    Files.writeString(Path.of("target/openapi.json"), built.toPrettyString());
    assertThat(operations.faults()).isEmpty();
    assertThat(schemas.faults()).isEmpty();
    assertThat(built).isEqualTo(description);
    assertThat(description.findValuesAsString("operationId")).doesNotHaveDuplicates();
  }

  @Test
  void theManifestsSchemaIsTheGeneratedOne() throws IOException {
    Path generated = Path.of("target/manifest.schema.json");
    Files.writeString(generated, ManifestSchema.generate(new Wording("schemas.yaml")));

    assertThat(Files.mismatch(Path.of("../config/manifest.schema.json"), generated))
        .withFailMessage("It is out of date. Run: cp server/target/manifest.schema.json config/")
        .isEqualTo(-1);
  }

  @Test
  void aPatchHasTheKeysOfItsReaderAndEachMayBeLeftOutOrNull() {
    JsonNode patch = schema("TenantPatch");

    assertThat(
            description
                .at("/paths/~1api~1v1~1tenants~1{t}/patch/requestBody")
                .findValuesAsString("$ref"))
        .containsExactly("#/components/schemas/TenantPatch");
    assertThat(patch.has("required")).isFalse();
    assertThat(patch.path("properties").propertyNames()).contains("slug").doesNotContain("owner");
    assertThat(patch.at("/properties/member_limit/maximum").asInt()).isEqualTo(100_000_000);
    assertThat(texts(patch.at("/properties/contact/properties/email/type")))
        .containsExactlyInAnyOrder("string", "null");
  }

  @Test
  void aKeyIsRequiredOnlyIfNoBranchOfItsReaderDoesWithout() {
    assertThat(texts(schema("NewAssignment").path("required")))
        .containsExactlyInAnyOrder("user_id", "role");
    assertThat(texts(schema("Provider").path("required"))).containsExactlyInAnyOrder("key", "type");
    assertThat(schema("Provider").path("properties").propertyNames())
        .contains("two_factor_acr_values", "hosted_domains", "keywords");
    assertThat(schema("NewContact").has("required")).isFalse();
    assertThat(schema("NewContact").path("properties").propertyNames())
        .containsExactlyInAnyOrder("email", "phone_number");
  }

  @Test
  void theInstallationsOwnAttributesAreNotPublished() {
    node.apply("attributes: [{key: shoe_width}]");
    ApplicationContext beans =
        node.application().service(RequestMappingHandlerMapping.class).getApplicationContext();

    assertThat(
            new Description(beans, new Wording("operations.yaml"), new Wording("schemas.yaml"))
                .build(node.issuer())
                .toString())
        .doesNotContain("shoe_width");
  }

  @Test
  void theReferenceShowsEveryOperationAndSchemaAndNeedsNoOtherHost() {
    Reply page = node.get("/api/v1/reference");

    assertThat(page.header("Content-Security-Policy")).startsWith("default-src 'none'");
    assertThat(page.body())
        .contains(
            description.findValuesAsString("operationId").stream()
                .map(id -> "id=\"" + id + "\"")
                .toList())
        .contains(
            description.at("/components/schemas").propertyNames().stream()
                .map(name -> "id=\"schema-" + name + "\"")
                .toList())
        .contains("contact.email", "insufficient_scope")
        .doesNotContainPattern("(src|href)=\"(https?:)?//");
  }

  private JsonNode schema(String name) {
    return description.at("/components/schemas/" + name);
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asString).toList();
  }
}
