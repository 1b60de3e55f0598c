package dev.lintel.directory.apikeys;

import java.util.UUID;

/** Published inside the transaction, and under the tenant's lock. */
public record ApiKeyRevoked(UUID tenantId) {}
