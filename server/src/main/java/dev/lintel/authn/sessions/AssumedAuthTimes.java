package dev.lintel.authn.sessions;

import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/**
 * The sign-ins whose {@code auth_time} is only the time at which a provider answered. The person
 * may have proved who they are there weeks before.
 */
@Service
public final class AssumedAuthTimes {
  private static final String ROW =
      "assumed_auth_times where session_id = ? and login_method = ? and auth_time = ?";

  private final Database database;
  private final Duration kept;

  AssumedAuthTimes(Database database, Settings settings) {
    this.database = database;
    // Past the time in which a sign-in is fresh, the difference no longer matters.
    this.kept = settings.get(Setting.FRESH_SIGNIN).plusDays(1);
  }

  public boolean has(UUID sessionId, LoginMethod method, Instant authTime) {
    return !method.isOwn()
        && database.exists("select from " + ROW, sessionId, method.value(), authTime);
  }

  void note(UUID sessionId, Sessions.Proof proof) {
    if (proof.timeAssumed()) {
      database.update(
          "insert into assumed_auth_times values (?, ?, ?, ?) on conflict do nothing",
          sessionId,
          proof.method().value(),
          proof.time(),
          proof.time().plus(kept));
    } else if (!proof.method().isOwn()) {
      database.update("delete from " + ROW, sessionId, proof.method().value(), proof.time());
    }
  }

  @Bean
  static Expiring expiringAuthTimes() {
    return new Expiring(List.of("assumed_auth_times"));
  }
}
