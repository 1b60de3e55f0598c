package dev.lintel.provisioning.invitations;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An invitation, which belongs to one membership.
 *
 * @param status open, accepted, declined, revoked or reset; or expired, for one that is stored as
 *     open
 * @param clientId the app to land in
 */
record Invitation(
    UUID id,
    UUID userId,
    String status,
    @Nullable String clientId,
    @Nullable String locale,
    int resends,
    @JsonIgnore UUID messageId,
    Instant sentAt,
    Instant expiresAt) {
  static final String OPEN = "open";
  static final String EXPIRED = "expired";
  static final String ACCEPTED = "accepted";
  static final String DECLINED = "declined";
  static final String REVOKED = "revoked";
  static final String RESET = "reset";

  boolean is(String... states) {
    return List.of(states).contains(status);
  }

  Invitation with(String state) {
    return new Invitation(
        id, userId, state, clientId, locale, resends, messageId, sentAt, expiresAt);
  }
}
