package dev.lintel.ui.console;

import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** Marks what the manifest manages. */
final class ManifestBadges {
  private ManifestBadges() {}

  static boolean has(Managed managed, String kind, String key) {
    return !managed.among(kind, List.of(key)).isEmpty();
  }

  /** A badge for each of a table's items that needs one. */
  static Function<JsonNode, Inline> of(
      Managed managed, String kind, Table table, Function<JsonNode, String> key) {
    Set<String> keys = managed.among(kind, table.items().stream().map(key).toList());
    return item -> Inline.badge("manifest").when(keys.contains(key.apply(item)));
  }
}
