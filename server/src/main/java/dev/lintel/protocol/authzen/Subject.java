package dev.lintel.protocol.authzen;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.FreeData;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.tenants.Tenant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Someone about whom there is a question, in one tenant and profile.
 *
 * @param tenant null outside any
 */
record Subject(
    String id, @Nullable Tenant tenant, @Nullable String profile, Memberships.HeldRoles heldRoles) {
  /** What a condition sees as {@code user}. No attribute can pose as one of Lintel's own keys. */
  JsonNode asUser() {
    ObjectNode user =
        heldRoles.attributes().tree().put("id", id).put("profile", requireNonNullElse(profile, ""));
    heldRoles.roles().forEach(user.putArray("roles")::add);
    return user;
  }

  JsonNode asTenant() {
    return tenant == null
        ? FreeData.EMPTY.tree()
        : tenant
            .details()
            .publicAttributes()
            .tree()
            .setAll(tenant.details().attributes().tree())
            .put("id", tenant.id().toString())
            .put("slug", tenant.slug());
  }

  @Nullable UUID tenantId() {
    return tenant == null ? null : tenant.id();
  }
}
