package dev.lintel.directory.users;

import org.jspecify.annotations.Nullable;

/**
 * A person as a provider knows them: by its issuer and its subject, and by nothing else.
 *
 * @param provider the key of the entry that it came through
 * @param email what the provider says it is, which proves nothing
 */
public record Identity(String provider, String issuer, String subject, @Nullable String email) {}
