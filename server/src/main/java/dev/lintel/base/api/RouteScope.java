package dev.lintel.base.api;

import dev.lintel.base.recording.Actor;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * For a route that exists both for the installation and under {@code /tenants/{t}}: which of them
 * is meant, and the caller's rank there.
 *
 * @param tenantId null for the installation
 */
public record RouteScope(
    @Nullable UUID tenantId, Actor actor, Rank rank, @Nullable String platformRole) {
  public static RouteScope of(Caller caller, @Nullable Authority in) {
    return in == null
        ? new RouteScope(
            null,
            caller.actor(),
            caller.isPlatformAdmin() ? Rank.OWNER : Rank.NONE,
            caller.platformRole())
        : new RouteScope(in.tenantId(), caller.actor(), in.rank(), caller.platformRole());
  }

  public boolean mayChange() {
    return rank.isAtLeast(Rank.ADMIN);
  }
}
