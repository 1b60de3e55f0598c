package dev.lintel.directory.users;

import dev.lintel.base.recording.Actor;
import java.util.UUID;

/**
 * Published inside the transaction, before an account is deleted. A listener may refuse with a
 * {@link Problem}.
 */
public record DeletingAccount(UUID userId, Actor actor) {}
