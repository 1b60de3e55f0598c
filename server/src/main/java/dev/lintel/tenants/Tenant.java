package dev.lintel.tenants;

import dev.lintel.platform.Formats;
import dev.lintel.platform.Policy;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/** An organisation. */
public record Tenant(UUID id, String slug, String name, String status, Policy policy) {
  /** The states of a tenant, and also of a membership and a profile. */
  public static final Function<String, String> STATUS =
      Formats.oneOf(List.of("active", "suspended"));

  public boolean isActive() {
    return status.equals("active");
  }
}
