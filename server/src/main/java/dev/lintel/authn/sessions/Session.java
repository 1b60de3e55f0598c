package dev.lintel.authn.sessions;

import dev.lintel.directory.tenants.TenantContext;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A browser that is signed in.
 *
 * @param onlyRequest set if the sign-in was finished outside this browser, so that it must not be
 *     used for single sign-on
 */
public record Session(
    Login login,
    TenantContext lastContext,
    Instant expiresAt,
    @Nullable UUID onlyRequest,
    @Nullable UUID impersonation,
    @Nullable String impersonatedIn) {
  public UUID id() {
    return login.sessionId();
  }

  /** A null request stands for the account pages. */
  public boolean serves(@Nullable UUID request) {
    return onlyRequest == null || onlyRequest.equals(request);
  }
}
