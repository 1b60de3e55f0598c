package dev.lintel.signin;

import dev.lintel.accounts.Accounts;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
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
  private final Clock clock;
  private final Duration window;

  Freshness(Accounts accounts, Clock clock, Settings settings) {
    this.accounts = accounts;
    this.clock = clock;
    this.window = settings.get(Setting.FRESH_SIGNIN);
  }

  public Duration window() {
    return window;
  }

  /** Recent, and at the account's strongest level. */
  public boolean isEnough(UUID userId, Instant authTime, boolean twoFactors) {
    return isRecent(authTime) && (twoFactors || !needsTwoFactors(userId));
  }

  public boolean needsTwoFactors(UUID userId) {
    return accounts.factors(userId).any();
  }

  boolean isRecent(Instant authTime) {
    return !authTime.plus(window).isBefore(clock.instant());
  }
}
