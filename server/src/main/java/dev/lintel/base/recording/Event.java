package dev.lintel.base.recording;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A security-relevant act.
 *
 * @param action one of the {@link Catalogue}
 * @param details never a secret
 */
public record Event(
    String action,
    boolean succeeded,
    Actor actor,
    @Nullable Actor impersonator,
    @Nullable UUID tenantId,
    String resourceType,
    @Nullable String resourceId,
    Map<String, Object> details) {

  record Typed(@JsonValue Object value) {}

  public static Event of(
      String action, Actor actor, String resourceType, @Nullable Object resourceId) {
    if (!Catalogue.has(action)) {
      throw new IllegalArgumentException(action + " is not in the catalogue of events");
    }
    String id = resourceId == null ? null : resourceId.toString();
    return new Event(action, true, actor, null, null, resourceType, id, Map.of());
  }

  /** {@code type.created} or {@code type.updated}, with the state before and after. */
  public static Event saved(
      Actor actor, String type, Object id, @Nullable Object before, Object after) {
    return of(type + (before == null ? ".created" : ".updated"), actor, type, id)
        .with("before", before)
        .with("after", after);
  }

  public static Event deleted(Actor actor, String type, Object id, Object before) {
    return of(type + ".deleted", actor, type, id).with("before", before);
  }

  public Event failed() {
    return new Event(
        action, false, actor, impersonator, tenantId, resourceType, resourceId, details);
  }

  public Event in(@Nullable UUID tenant) {
    return new Event(
        action, succeeded, actor, impersonator, tenant, resourceType, resourceId, details);
  }

  public Event impersonatedBy(@Nullable Actor staff) {
    return new Event(action, succeeded, actor, staff, tenantId, resourceType, resourceId, details);
  }

  /** For what someone has typed, which may well name a person and so counts as personal. */
  public Event withTyped(String name, Object value) {
    return with(name, new Typed(value));
  }

  /** Adds a detail, unless it is null. */
  public Event with(String name, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    Map<String, Object> more = new LinkedHashMap<>(details);
    more.put(name, value);
    return new Event(
        action, succeeded, actor, impersonator, tenantId, resourceType, resourceId, more);
  }
}
