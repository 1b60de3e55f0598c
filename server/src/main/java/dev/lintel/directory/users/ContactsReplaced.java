package dev.lintel.directory.users;

import java.util.UUID;

/**
 * Published inside the transaction: someone other than the person has changed their email address
 * or phone number.
 */
record ContactsReplaced(UUID userId, Person before, Person after) {}
