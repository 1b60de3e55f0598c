package dev.lintel.base.openapi;

import dev.lintel.base.api.Readers;
import dev.lintel.base.input.InputSchema;
import dev.lintel.base.input.Json;
import dev.lintel.provisioning.manifest.Manifest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Generates {@code config/manifest.schema.json} from the manifest's reader. */
final class ManifestSchema {
  private static final String DEFINITIONS = "#/$defs/";

  private ManifestSchema() {}

  static String generate(Wording wording) {
    Schemas schemas = new Schemas(wording, DEFINITIONS);
    Manifest empty = Manifest.parse("empty", "{}", Map.of());
    schemas.add("manifest", InputSchema.of(Readers.of(Manifest.class, empty)));
    Map<String, ObjectNode> named = schemas.all();
    ObjectNode root =
        Json.MAPPER
            .createObjectNode()
            .put("$schema", "https://json-schema.org/draft/2020-12/schema")
            .put("title", "Lintel manifest")
            .setAll(forYaml(named.remove("manifest"), named));
    named.forEach(
        (name, schema) -> {
          if (isDefinition(name)) {
            root.withObjectProperty("$defs").set(name, forYaml(schema.deepCopy(), named));
          }
        });
    Separators separators =
        Separators.createDefaultInstance().withObjectNameValueSpacing(Separators.Spacing.AFTER);
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n"));
    return Json.MAPPER.writer().with(printer).writeValueAsString(root) + "\n";
  }

  private static boolean isDefinition(String name) {
    return Character.isLowerCase(name.charAt(0));
  }

  /**
   * In a manifest every scalar is read as text and may be a {@code ${VARIABLE}}, and a single value
   * counts as a list of one.
   */
  private static ObjectNode forYaml(ObjectNode schema, Map<String, ObjectNode> named) {
    String name = schema.path("$ref").asString("").replace(DEFINITIONS, "");
    if (!name.isEmpty() && !isDefinition(name)) {
      schema.remove("$ref");
      named.get(name).deepCopy().forEachEntry(schema::putIfAbsent);
    }
    schema.remove(List.of("pattern", "format"));
    schema.path("properties").forEach(property -> forYaml((ObjectNode) property, named));
    List<String> types = Schemas.types(schema).toList();
    Stream<String> more =
        types.contains("string") && !schema.has("enum")
            ? Stream.of("number", "boolean")
            : types.contains("boolean") || types.contains("integer")
                ? Stream.of("string")
                : Stream.empty();
    if (schema.get("items") instanceof ObjectNode items) {
      JsonNode item = forYaml(items, named);
      more = Schemas.types(item).filter(type -> !type.equals("object"));
    }
    List<String> all = Stream.concat(types.stream(), more).distinct().toList();
    return all.size() > 1 ? schema.set("type", Json.MAPPER.valueToTree(all)) : schema;
  }
}
