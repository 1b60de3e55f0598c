package dev.lintel.trail.audit;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.lintel.base.api.Rank;
import dev.lintel.base.api.RouteScope;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Entry;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A record as one reader sees it. */
public record RecordView(
    @JsonIgnore long position,
    String id,
    String source,
    Instant occurredAt,
    String action,
    String outcome,
    Actor actor,
    @Nullable Actor impersonator,
    @Nullable UUID tenantId,
    @Nullable UUID userId,
    Resource resource,
    @Nullable JsonNode before,
    @Nullable JsonNode after,
    JsonNode details,
    @Nullable String ipAddress,
    @Nullable String userAgent,
    @Nullable String traceId,
    boolean masked) {

  private static final String MASK = "***";

  public record Resource(String type, @Nullable String id) {}

  static RecordView of(Row row, RouteScope reader) {
    Entry entry = Entry.from(row);
    boolean unmasked = isUnmasked(reader);
    ObjectNode details = entry.details().tree();
    if (entry.personal() != null) {
      ObjectNode personal = entry.personal().tree();
      // Even the keys of another service's details may be names.
      putBack(
          details,
          unmasked || entry.isOwn() ? personal : Json.tree(Map.of("personal", MASK)),
          unmasked,
          true);
    }
    String address = entry.ipAddress();
    String agent = entry.userAgent();
    return new RecordView(
        row.bigNumber("id"),
        entry.eventId(),
        entry.source(),
        entry.occurredAt(),
        entry.action(),
        entry.outcome(),
        entry.actor(),
        entry.impersonator(),
        entry.tenantId(),
        entry.userId(),
        new Resource(entry.resourceType(), entry.resourceId()),
        details.remove("before"),
        details.remove("after"),
        details,
        address == null || unmasked ? address : network(address),
        agent == null || unmasked ? agent : MASK,
        entry.traceId(),
        !unmasked);
  }

  /** A platform admin counts as an owner. */
  static boolean isUnmasked(RouteScope reader) {
    return reader.rank() == Rank.OWNER || "auditor".equals(reader.platformRole());
  }

  String cursor() {
    return occurredAt + " " + position;
  }

  /**
   * Puts the personal details back. When they are masked, a value that also has an impersonal form
   * keeps that form.
   */
  private static void putBack(
      ObjectNode details, ObjectNode personal, boolean unmasked, boolean top) {
    personal.forEachEntry(
        (name, value) -> {
          if (top && name.matches("before|after") && value instanceof ObjectNode state) {
            putBack(details.withObjectProperty(name), state, unmasked, false);
          } else if (unmasked) {
            details.set(name, value);
          } else if (!details.has(name)) {
            details.put(name, MASK);
          }
        });
  }

  /**
   * The first two groups of an IP address, which identify an internet provider and not a household.
   */
  private static String network(String address) {
    Matcher start = Pattern.compile("\\w*([.:])\\w*\\1").matcher(address);
    return (start.lookingAt() ? start.group() : "") + MASK;
  }
}
