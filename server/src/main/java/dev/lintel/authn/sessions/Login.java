package dev.lintel.authn.sessions;

import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.api.SignInStrength;
import dev.lintel.base.db.Row;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.tenants.TenantContext;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fact that someone proved who they are. A grant keeps its own copy, so that a later sign-in
 * does not change the {@code auth_time} of its tokens.
 *
 * @param amr the methods of RFC 8176
 * @param confinement by the provider's entry as it is now, so that a change holds at once
 */
public record Login(
    UUID sessionId,
    UUID userId,
    Instant time,
    LoginMethod method,
    List<String> amr,
    boolean gesundheitsId,
    Confinement confinement) {
  /** The {@code acr} of a sign-in with one factor. */
  public static final String ONE_FACTOR = "1";

  public static final String TWO_FACTORS = "2";

  /** Among the {@code amr} of a sign-in with two. */
  public static final String MFA = "mfa";

  /** After GesundheitsID, for grants and for the browser's session (A_23204). */
  static final Duration HEALTH_IDLE = Duration.ofMinutes(10);

  /** Half of what A_23079 allows. */
  private static final Duration HEALTH_TOKEN = Duration.ofMinutes(5);

  /** When a grant that is used {@code now} ends at the latest. */
  public Instant grantEnd(Instant usual, Instant now) {
    return limited(usual, now.plus(HEALTH_IDLE));
  }

  public Instant tokenEnd(Instant usual, Instant now) {
    return limited(usual, now.plus(HEALTH_TOKEN));
  }

  public boolean hasTwoFactors() {
    return amr.contains(MFA);
  }

  public String acr() {
    return hasTwoFactors() ? TWO_FACTORS : ONE_FACTOR;
  }

  public SignInStrength strength() {
    return new SignInStrength(method, hasTwoFactors(), confinement);
  }

  public boolean isConfined() {
    return confinement.isConfined();
  }

  /** The person as the API sees them. */
  public Caller asCaller(
      String clientId,
      Set<String> scopes,
      @Nullable String platformRole,
      TenantContext tenantContext,
      List<String> roles,
      @Nullable String deviceKey) {
    var self =
        new Caller.Self(userId, sessionId, time, strength(), gesundheitsId, clientId, deviceKey);
    return new Caller(
        Actor.user(userId),
        scopes,
        platformRole,
        self,
        tenantContext.tenantId(),
        tenantContext.profile(),
        roles);
  }

  static Login from(
      Row row, String sessionColumn, Function<LoginMethod, Confinement> confinements) {
    LoginMethod method = new LoginMethod(row.text("login_method"));
    return new Login(
        row.id(sessionColumn),
        row.id("user_id"),
        row.time("auth_time"),
        method,
        row.texts("amr"),
        row.flag("gesundheitsid"),
        confinements.apply(method));
  }

  private Instant limited(Instant usual, Instant strict) {
    return gesundheitsId && strict.isBefore(usual) ? strict : usual;
  }
}
