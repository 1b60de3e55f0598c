package dev.lintel.base.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.core.io.ClassPathResource;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import tools.jackson.databind.JsonNode;

/**
 * One file of the names and sentences that the code cannot supply: sections of entries. It notes
 * which are missing and which are never used, for a test to report.
 */
final class Wording {
  private final String file;
  private final JsonNode sections;
  private final Set<String> used = new TreeSet<>();
  private final Set<String> missing = new TreeSet<>();

  Wording(String name) {
    file = "lintel/openapi/" + name;
    LoaderOptions options = new LoaderOptions();
    options.setAllowDuplicateKeys(false);
    try {
      String text = new ClassPathResource(file).getContentAsString(UTF_8);
      sections = Json.tree(new Yaml(new SafeConstructor(options)).load(text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The names of the sections that have this key, in the order of the file. */
  List<String> sectionsWith(String key) {
    return sections.propertyNames().stream().filter(name -> sections.get(name).has(key)).toList();
  }

  JsonNode get(String section, String key) {
    used.add(section + ": " + key);
    return sections.path(section).path(key);
  }

  void reportMissing(String what) {
    missing.add(file + " lacks " + what);
  }

  Set<String> faults() {
    Set<String> faults = new TreeSet<>(missing);
    sections.forEachEntry(
        (section, entries) ->
            entries.propertyNames().stream()
                .map(key -> section + ": " + key)
                .filter(entry -> !used.contains(entry))
                .forEach(entry -> faults.add(file + " has no use for " + entry)));
    return faults;
  }
}
