package dev.lintel.accounts;

import dev.lintel.events.Actor;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Published inside the transaction: the person's sessions and grants must end.
 *
 * @param keptSession the one in which they did this themselves, if it may go on
 */
public record AccessEnded(UUID userId, Actor actor, String reason, @Nullable UUID keptSession) {}
