package dev.lintel.base.api;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.recording.Actor;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Who is behind a bearer token, as things stand now.
 *
 * @param scopes the token's, as far as its client still has them
 * @param person null for a machine or an API key
 * @param roles those held in the token's tenant and profile
 */
public record Caller(
    Actor actor,
    Set<String> scopes,
    @Nullable String platformRole,
    @Nullable Self person,
    @Nullable UUID tenantId,
    @Nullable String profile,
    List<String> roles) {

  /**
   * A person, and the sign-in that their token goes back to. The device's key is the one of DPoP.
   */
  public record Self(
      UUID userId,
      UUID sessionId,
      Instant authTime,
      SignInStrength signIn,
      boolean gesundheitsId,
      String clientId,
      @Nullable String deviceKey) {
    public Confinement confinement() {
      return signIn.confinement();
    }
  }

  /** For routes that only {@link Who#SELF} may call. */
  public Self self() {
    return requireNonNull(person);
  }

  public boolean isPlatformAdmin() {
    return "admin".equals(platformRole);
  }

  public boolean isApiKey() {
    return actor.type().equals(Actor.API_KEY);
  }
}
