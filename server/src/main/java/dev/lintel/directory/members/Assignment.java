package dev.lintel.directory.members;

import dev.lintel.base.api.Rank;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.directory.roles.Permission;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A role that a member holds for a time, or for one resource.
 *
 * @param profile null for all of their profiles
 */
public record Assignment(
    UUID id,
    UUID userId,
    @Nullable String profile,
    String role,
    @Nullable String resourceType,
    @Nullable String resourceId,
    @Nullable Instant startsAt,
    @Nullable Instant endsAt) {

  static Assignment read(Fields fields) {
    if (!fields.has("user_id")) {
      fields.reject("user_id", "is missing");
    }
    Assignment assignment =
        new Assignment(
            UUID.randomUUID(),
            fields.optional("user_id", Formats.ID).orElse(new UUID(0, 0)),
            fields.optional("profile", Formats.KEY).orElse(null),
            fields.required("role", Formats.KEY),
            fields.optional("resource_type", Permission.PART).orElse(null),
            fields.optional("resource_id", Formats.NAME).orElse(null),
            fields.optional("starts_at", Formats.TIME).orElse(null),
            fields.optional("ends_at", Formats.TIME).orElse(null));
    if (fields.has("resource_type") != fields.has("resource_id")) {
      fields.reject("resource_type", "and resource_id go together");
    }
    if (assignment.startsAt != null
        && assignment.endsAt != null
        && !assignment.endsAt.isAfter(assignment.startsAt)) {
      fields.reject("ends_at", "must be after starts_at");
    }
    // A temporary admin could make themselves a permanent one.
    Rank rank = Rank.highest(List.of(assignment.role));
    if (rank.isAtLeast(Rank.ADMIN) || (rank != Rank.NONE && fields.has("resource_id"))) {
      fields.reject("role", "cannot be owner or admin, nor any rank for one resource");
    }
    return assignment;
  }
}
