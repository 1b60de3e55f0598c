package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.AssumedAuthTimes;
import dev.lintel.authn.sessions.Login;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.directory.users.Accounts;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import org.springframework.stereotype.Component;

/**
 * Whether a sign-in is good enough to change how the account is secured, or to export or delete it.
 */
@Component
public final class Freshness {
  private final Accounts accounts;
  private final AssumedAuthTimes assumed;
  private final Clock clock;
  private final Duration window;

  Freshness(Accounts accounts, AssumedAuthTimes assumed, Clock clock, Settings settings) {
    this.accounts = accounts;
    this.assumed = assumed;
    this.clock = clock;
    this.window = settings.get(Setting.FRESH_SIGNIN);
  }

  public Duration window() {
    return window;
  }

  /** Recent, and at the account's strongest level. */
  public boolean isEnough(Caller.Self self) {
    return isRecent(self.sessionId(), self.signIn().method(), self.authTime())
        && isStrongest(self.userId(), self.signIn().twoFactors());
  }

  public boolean needsTwoFactors(UUID userId) {
    return accounts.factors(userId).any();
  }

  public boolean isEnough(Login login) {
    return mayAddFactor(login) && isStrongest(login.userId(), login.hasTwoFactors());
  }

  /**
   * Needs a recent, unconfined sign-in. Otherwise whoever got hold of a session could add a factor.
   */
  public boolean mayAddFactor(Login login) {
    return !login.isConfined() && isRecent(login.sessionId(), login.method(), login.time());
  }

  /** They may have been made in the last moment of a fresh sign-in. */
  boolean maySeeRecoveryCodes(Login login) {
    return login.hasTwoFactors()
        && !login.isConfined()
        && clock.instant().isBefore(login.time().plus(window.multipliedBy(2)));
  }

  boolean isTimeAssumed(Login login) {
    return assumed.has(login.sessionId(), login.method(), login.time());
  }

  private boolean isStrongest(UUID userId, boolean twoFactors) {
    return twoFactors || !needsTwoFactors(userId);
  }

  private boolean isRecent(UUID sessionId, LoginMethod method, Instant authTime) {
    return !authTime.plus(window).isBefore(clock.instant())
        && !assumed.has(sessionId, method, authTime);
  }
}
