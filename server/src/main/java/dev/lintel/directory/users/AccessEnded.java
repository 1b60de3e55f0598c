package dev.lintel.directory.users;

import dev.lintel.base.recording.Actor;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Published inside the transaction: the person's sessions and grants must end.
 *
 * @param keptSession the one in which they did this themselves, if it may go on
 */
public record AccessEnded(UUID userId, Actor actor, String reason, @Nullable UUID keptSession) {}
