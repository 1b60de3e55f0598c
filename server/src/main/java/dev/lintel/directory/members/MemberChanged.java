package dev.lintel.directory.members;

import dev.lintel.base.recording.Actor;
import java.util.UUID;

/**
 * Published inside the transaction, and in the tenant's scope, when a membership's status has
 * changed.
 */
public record MemberChanged(UUID tenantId, Member before, Member after, Actor actor) {
  /** Whether an active member has left by their own act. Leaving a suspension does not count. */
  public boolean leftFreely() {
    return before.is(Member.ACTIVE)
        && after.is(Member.CANCELLED)
        && actor.equals(Actor.user(before.userId()));
  }
}
