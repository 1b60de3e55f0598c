package dev.lintel.api;

import dev.lintel.events.Actor;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who is behind a bearer token, as things stand now.
 *
 * @param scopes the token's, as far as its client still has them
 */
public record Caller(Actor actor, Set<String> scopes, @Nullable String platformRole) {}
