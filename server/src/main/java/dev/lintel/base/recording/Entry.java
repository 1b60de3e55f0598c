package dev.lintel.base.recording;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Json;
import dev.lintel.base.telemetry.Origin;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One record of the trail, in the columns of its row.
 *
 * @param userId the person whom it is about
 * @param personal the details that describe that person, which are masked and can be erased
 */
public record Entry(
    String source,
    String eventId,
    Instant occurredAt,
    String action,
    String outcome,
    String actorType,
    @Nullable String actorId,
    @Nullable Actor impersonator,
    @Nullable UUID tenantId,
    @Nullable UUID userId,
    String resourceType,
    @Nullable String resourceId,
    FreeData details,
    @Nullable String traceId,
    @Nullable String ipAddress,
    @Nullable String userAgent,
    @Nullable FreeData personal) {

  /** The source of what Lintel itself records. Every other has a colon. */
  public static final String OWN = "lintel";

  /** As JSON, with before and after. */
  public static final int MAX_DETAILS = 16_000;

  public static final String SUCCESS = "success";
  public static final String FAILURE = "failure";

  static Entry of(Event event, Instant time, Origin origin) {
    ObjectNode details = Json.tree(event.details());
    UUID userId = PersonalDetails.subject(event, details);
    details.remove("user_id");
    noteChanges(details);
    shorten(details);
    ObjectNode personal = PersonalDetails.takeOut(event, details);
    return new Entry(
        OWN,
        UUID.randomUUID().toString(),
        time.truncatedTo(ChronoUnit.MICROS),
        event.action(),
        event.succeeded() ? SUCCESS : FAILURE,
        event.actor().type(),
        event.actor().id(),
        event.impersonator(),
        event.tenantId(),
        userId,
        event.resourceType(),
        event.resourceId(),
        new FreeData(Json.write(details)),
        origin.traceId(),
        origin.address(),
        origin.userAgent(),
        personal.isEmpty() ? null : new FreeData(Json.write(personal)));
  }

  public static Entry from(Row row) {
    String personal = row.optionalText("personal");
    return new Entry(
        row.text("source"),
        row.text("event_id"),
        row.time("occurred_at"),
        row.text("action"),
        row.text("outcome"),
        row.text("actor_type"),
        row.optionalText("actor_id"),
        row.optionalText("impersonator") == null ? null : row.json("impersonator", Actor.class),
        row.optionalId("tenant_id"),
        row.optionalId("user_id"),
        row.text("resource_type"),
        row.optionalText("resource_id"),
        new FreeData(row.text("details")),
        row.optionalText("trace_id"),
        row.optionalText("ip_address"),
        row.optionalText("user_agent"),
        personal == null ? null : new FreeData(personal));
  }

  public boolean isOwn() {
    return source.equals(OWN);
  }

  public Actor actor() {
    return new Actor(actorType, actorId);
  }

  /**
   * The person whom address and user agent belong to. An app that gives up a token may run on the
   * person's own device; a script that administers them does not.
   */
  @JsonProperty
  public @Nullable UUID originOf() {
    if (actorType.equals(Actor.USER)) {
      return Formats.id(requireNonNullElse(actorId, "")).orElse(null);
    }
    return actorId == null || resourceType.equals("grant") || resourceType.equals("access_token")
        ? userId
        : null;
  }

  /** Without what anonymising these people would erase. */
  public Entry erasing(Set<UUID> people) {
    boolean about = people.contains(userId);
    boolean by = people.contains(originOf());
    return new Entry(
        source,
        eventId,
        occurredAt,
        action,
        outcome,
        actorType,
        actorId,
        impersonator,
        tenantId,
        userId,
        resourceType,
        resourceId,
        details,
        traceId,
        by ? null : ipAddress,
        by ? null : userAgent,
        about ? null : personal);
  }

  /**
   * Records are read hundreds at a time, so the largest values give way to a note of their size.
   */
  private static void shorten(ObjectNode details) {
    record Member(ObjectNode state, String name, int length) {}
    int excess =
        details.has("before") || details.has("after")
            ? details.toString().length() - MAX_DETAILS
            : 0;
    List<Member> members = new ArrayList<>();
    for (String side : excess > 0 ? List.of("before", "after") : List.<String>of()) {
      if (details.get(side) instanceof ObjectNode state) {
        state.forEachEntry(
            (name, value) -> members.add(new Member(state, name, value.toString().length())));
      }
    }
    members.sort(Comparator.comparingInt(Member::length).reversed());
    for (Member member : members) {
      if (excess > 0 && member.length() > 100) {
        member.state().put(member.name(), "[" + member.length() + " characters]");
        excess -= member.length() - 25;
      }
    }
  }

  /** So that even a reader who may not see the values learns which have changed. */
  private static void noteChanges(ObjectNode details) {
    JsonNode before = details.path("before");
    JsonNode after = details.path("after");
    if (before.isObject() && after.isObject()) {
      Stream.concat(before.propertyNames().stream(), after.propertyNames().stream())
          .distinct()
          .filter(name -> !name.equals("updated_at") && !before.path(name).equals(after.path(name)))
          .sorted()
          .forEach(details.putArray("changed")::add);
    }
  }
}
