package dev.lintel.base.api;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Something that an administrator should look at.
 *
 * @param kind stays, and says where to look
 * @param detail for people
 * @param id of the client, provider, tenant, hook or webhook that it is about
 */
public record Concern(String kind, String detail, @Nullable String id) {
  /**
   * Finds a feature's concerns in a tenant or, for null, the installation. Declare one as a bean.
   */
  public interface Watch {
    List<Concern> look(@Nullable UUID tenantId);
  }
}
