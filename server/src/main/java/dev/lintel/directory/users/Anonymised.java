package dev.lintel.directory.users;

import java.util.UUID;

/** Published inside the transaction: whatever still describes this person must go. */
public record Anonymised(UUID userId) {}
