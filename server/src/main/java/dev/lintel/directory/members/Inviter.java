package dev.lintel.directory.members;

import dev.lintel.base.api.Rank;
import dev.lintel.base.recording.Actor;

/**
 * Who is responsible for a pending membership: whoever last made it, sent it, or changed its
 * address or roles.
 *
 * @param offered the membership's rank
 */
public record Inviter(Actor actor, Rank offered) {}
