package dev.lintel.directory.members;

import java.util.UUID;

/**
 * Published inside the transaction, and in the tenant's scope, when the membership of an active
 * admin or owner has changed.
 */
public record AdminChanged(UUID tenantId) {}
