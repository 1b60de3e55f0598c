package dev.lintel.directory.members;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Rank;
import dev.lintel.base.input.Formats;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/**
 * A membership as its tenant sees it.
 *
 * @param userId until the person has accepted, a random one that says nothing of any account
 */
public record Member(
    UUID userId,
    @JsonUnwrapped MemberLabel label,
    String status,
    @JsonUnwrapped MemberAccess access,
    Instant createdAt) {
  public static final String PENDING = "pending";
  public static final String ACTIVE = "active";
  public static final String SUSPENDED = "suspended";
  public static final String CANCELLED = "cancelled";
  public static final Function<String, String> STATUS =
      Formats.oneOf(List.of(PENDING, ACTIVE, SUSPENDED, CANCELLED));

  public static Member pending(MemberLabel label, MemberAccess access, Instant now) {
    return new Member(UUID.randomUUID(), label, PENDING, access, now);
  }

  public boolean is(String state) {
    return status.equals(state);
  }

  /** Whether the person has accepted, and not left since. */
  public boolean hasJoined() {
    return is(ACTIVE) || is(SUSPENDED);
  }

  /** The highest, in whichever profile. */
  public Rank rank() {
    return Rank.highest(access.allRoles());
  }

  public Member with(String state) {
    return new Member(userId, label, state, access, createdAt);
  }

  public Member with(MemberAccess other) {
    return new Member(userId, label, status, other, createdAt);
  }

  public Member as(UUID id, MemberLabel other) {
    return new Member(id, other, status, access, createdAt);
  }
}
