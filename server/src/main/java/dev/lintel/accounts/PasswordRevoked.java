package dev.lintel.accounts;

import dev.lintel.events.Actor;
import java.util.UUID;

/** Published inside the transaction: whoever knew the old password must lose what it gave them. */
public record PasswordRevoked(UUID userId, Actor actor) {}
