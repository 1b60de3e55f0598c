package dev.lintel.authn.sessions;

import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.provisioning.activation.Cycle;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A live grant, with what its person holds now in one tenant context.
 *
 * @param tenant the slug of the context's tenant
 * @param roles empty if the person, or the context's tenant, membership or profile, is not active
 * @param sessionEnd null if the grant has outlived its session
 * @param cycle the one that is running in the context's tenant
 * @param person null unless it was asked for with the grant
 */
public record GrantState(
    Grant grant,
    TenantContext tenantContext,
    @Nullable String tenant,
    Optional<List<String>> roles,
    @Nullable Instant sessionEnd,
    @Nullable Cycle cycle,
    @Nullable PersonState person) {
  /** With the grant in this tenant context, and with what the hooks have added for it. */
  public GrantState withHookClaims(Map<String, Object> fromHooks) {
    return new GrantState(
        grant.with(tenantContext, fromHooks),
        tenantContext,
        tenant,
        roles,
        sessionEnd,
        cycle,
        person);
  }
}
