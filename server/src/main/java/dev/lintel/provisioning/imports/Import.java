package dev.lintel.provisioning.imports;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Row;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/**
 * An import, and how far it has come.
 *
 * @param status queued, running, done or failed
 * @param counts how many rows have had each result so far
 */
record Import(
    UUID id,
    boolean dryRun,
    @JsonIgnore Authority authority,
    String status,
    int total,
    int processed,
    Map<String, Integer> counts,
    @JsonIgnore int lastRow,
    List<String> notes,
    Instant createdAt) {

  static Import from(Row row) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    JsonNode stored = row.json("counts", JsonNode.class);
    Outcome.RESULTS.forEach(result -> counts.put(result, stored.path(result).asInt(0)));
    return new Import(
        row.id("id"),
        row.flag("dry_run"),
        row.json("authority", Authority.class),
        row.text("status"),
        row.number("total"),
        counts.values().stream().mapToInt(Integer::intValue).sum(),
        counts,
        row.number("last_row"),
        row.texts("notes"),
        row.time("created_at"));
  }
}
