package dev.lintel.base.api;

import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import java.util.UUID;

/**
 * Who acts in a tenant, and with what right.
 *
 * @param platform whether it is a platform admin or the operator, who count as owners and may do
 *     more
 */
public record Authority(UUID tenantId, Actor actor, Rank rank, boolean platform) {
  /**
   * For the operator, and for acts that Lintel itself has checked, such as accepting an invitation.
   */
  public static Authority full(UUID tenantId, Actor actor) {
    return new Authority(tenantId, actor, Rank.OWNER, true);
  }

  public void requireOwner(String act) {
    if (rank != Rank.OWNER) {
      throw Problem.forbidden("Only an owner may " + act + ".");
    }
  }

  public void requirePlatform(String act) {
    if (!platform) {
      throw Problem.forbidden("Only a platform admin may " + act + ".");
    }
  }
}
