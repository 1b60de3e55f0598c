package dev.lintel.provisioning.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.lintel.base.input.Json;
import dev.lintel.directory.tenants.TenantEntry;
import dev.lintel.testing.Fixture;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
  private static final String TEXT =
      """
      tenants:
        - slug: 0123
          name: Grüne Schule 🎻
        - {slug: no, name: 1e3}
        - {slug: "null", name: Null}
      """;

  @TempDir Path folder;

  private List<String> tenants(byte[] bytes) throws IOException {
    Manifest manifest = Manifest.read(Files.write(folder.resolve("m.yaml"), bytes), Map.of());
    manifest.mistakes.throwIfAny();
    return manifest.tenants.stream()
        .map(entry -> entry.value().tenant().slug() + "=" + entry.value().tenant().details().name())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void anyUnicodeEncodingAndLineEndingReadsTheSameAndValuesStayText(String encoding)
      throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      for (String ending : List.of("\n", "\r\n", "\r")) {
        assertThat(tenants((mark + TEXT.replace("\n", ending)).getBytes(Charset.forName(encoding))))
            .containsExactly("0123=Grüne Schule 🎻", "no=1e3", "null=Null");
      }
    }
  }

  @Test
  void aLegacyCodePageIsNotGuessedAt() {
    assertThatThrownBy(() -> tenants(TEXT.getBytes(Charset.forName("windows-1252"))))
        .hasMessageEndingWith("m.yaml:3: this line is not valid UTF-8. Save the file as UTF-8.");
  }

  @Test
  void anEmptyFileDeclaresNothingAndAMissingOrHugeOneIsRefused() throws IOException {
    assertThat(tenants("# nothing yet\n---\n".getBytes(UTF_8))).isEmpty();
    assertThatThrownBy(() -> tenants(new byte[5 * 1024 * 1024 + 1]))
        .hasMessageContaining("limit of 5 MB");
    assertThatThrownBy(() -> Manifest.read(folder.resolve("none"), Map.of()))
        .hasMessageEndingWith("does not exist.");
  }

  @Test
  void aVariableIsOnlyEverText() {
    String text = "tenants:\n  - slug: a\n    name: ${NAME} $${kept} $5";

    Manifest manifest =
        Manifest.parse("m", text, Map.of("NAME", "x, status: suspended} # ${NAME} \\$1"));

    manifest.mistakes.throwIfAny();
    TenantEntry tenant = manifest.tenants.get(0).value().tenant();
    assertThat(tenant.details().name())
        .isEqualTo("x, status: suspended} # ${NAME} \\$1 ${kept} $5");
    assertThat(tenant.status()).isNull();
    assertThatThrownBy(Manifest.parse("m", text, Map.of("NAME", "")).mistakes::throwIfAny)
        .hasMessageContaining("m:3: The environment variable NAME is not set, or is empty.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"demo.yaml", "example.yaml"})
  void theShippedManifestsSatisfyTheReaderAndTheSchema(String name) throws IOException {
    Path file = Path.of("../config", name);
    var schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(schemaText());
    Map<String, String> environment =
        Map.of(
            "SHOP_SECRET",
            Fixture.SECRET,
            "OPS_SECRET",
            Fixture.SECRET,
            "KIM_PASSWORD",
            "a password");

    Manifest.read(file, environment).mistakes.throwIfAny();
    assertThat(schema.validate(Files.readString(file), InputFormat.YAML)).isEmpty();
    assertThat(schema.validate("users: [{mail: x}]", InputFormat.YAML)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "/properties, '{%s}'",
    "/$defs/client/properties, 'clients: [{%s}]'",
    "/$defs/api/properties, 'apis: [{%s}]'",
    "/$defs/api/properties/scopes/items/properties, 'apis: [{scopes: [{%s}]}]'",
    "/$defs/role/properties, 'roles: [{%s}]'",
    "/$defs/tenant/properties, 'tenants: [{%s}]'",
    "/$defs/role/properties/grants/items/properties, 'roles: [{grants: [{%s}]}]'",
    "/$defs/entity/properties, 'entities: [{%s}]'",
    "/$defs/entity/properties/field_groups/items/properties, 'entities: [{field_groups: [{%s}]}]'",
    "/$defs/entity/properties/actions/items/properties, 'entities: [{actions: [{%s}]}]'",
    "/$defs/custom_field/properties, 'tenants: [{custom_fields: [{%s}]}]'",
    "/$defs/tenant/properties/contact/properties, 'tenants: [{contact: {%s}}]'",
    "/$defs/legal_document/properties, 'legal_documents: [{%s}]'",
    "/$defs/attribute/properties, 'attributes: [{%s}]'",
    "/$defs/user/properties, 'users: [{%s}]'",
    "/$defs/user/properties/address/properties, 'users: [{address: {%s}}]'",
    "/$defs/membership/properties, 'users: [{memberships: [{%s}]}]'",
    "/$defs/profile/properties, 'users: [{memberships: [{profiles: [{%s}]}]}]'"
  })
  void theSchemaAndTheManualKnowTheSameKeysAsTheReader(String pointer, String place)
      throws IOException {
    Manifest manifest = Manifest.parse("m", place.formatted("zzzzzzzzzzzz: 1"), Map.of());
    String report = catchThrowable(manifest.mistakes::throwIfAny).getMessage();
    List<String> keys =
        List.of(report.replaceFirst("(?s).*Known here: ([^.]*).*", "$1").split(", "));

    assertThat(Json.MAPPER.readTree(schemaText()).at(pointer).propertyNames())
        .containsExactlyInAnyOrderElementsOf(keys);
    assertThat(Files.readString(Path.of("../docs/reference/manifest.md")))
        .contains(keys.stream().map(key -> "`" + key + "`").toList());
  }

  private static String schemaText() throws IOException {
    return Files.readString(Path.of("../config/manifest.schema.json"));
  }

  @Test
  void theSchemaAndTheManualKnowTheKeysOfEveryTypeOfProvider() throws IOException {
    Set<String> keys = new TreeSet<>();
    for (String type : List.of("oidc", "google", "microsoft", "apple", "github", "gesundheitsid")) {
      Manifest manifest =
          Manifest.parse("m", "providers: [{type: %s, zzzzzzzzzzzz: 1}]".formatted(type), Map.of());
      keys.addAll(
          List.of(
              catchThrowable(manifest.mistakes::throwIfAny)
                  .getMessage()
                  .replaceFirst("(?s).*Known here: ([^.]*).*", "$1")
                  .split(", ")));
    }

    assertThat(Json.MAPPER.readTree(schemaText()).at("/$defs/provider/properties").propertyNames())
        .containsExactlyInAnyOrderElementsOf(keys);
    assertThat(Files.readString(Path.of("../docs/reference/manifest.md")))
        .contains(keys.stream().map(key -> "`" + key + "`").toList());
  }
}
