package dev.lintel.directory.tenants;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Where a person acts: in a tenant and perhaps a profile there, or outside any tenant. */
public record TenantContext(@Nullable UUID tenantId, @Nullable String profile) {
  public static final TenantContext NONE = new TenantContext(null, null);
}
