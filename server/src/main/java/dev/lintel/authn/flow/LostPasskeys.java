package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.db.Database;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.FactorRemovals;
import org.springframework.stereotype.Component;

/** Who may have their lost passkeys removed by waiting. */
@Component
final class LostPasskeys {
  private final Accounts accounts;
  private final Memberships memberships;
  private final FactorRemovals removals;
  private final Sessions sessions;
  private final Database database;

  LostPasskeys(
      Accounts accounts,
      Memberships memberships,
      FactorRemovals removals,
      Sessions sessions,
      Database database) {
    this.accounts = accounts;
    this.memberships = memberships;
    this.removals = removals;
    this.sessions = sessions;
    this.database = database;
  }

  /** Where a tenant demands a second factor, waiting must not be a way round it. */
  boolean mayReport(Login login) {
    return !login.isConfined()
        && removals.isPossible(accounts.find(login.userId()).orElseThrow())
        && memberships.activeFor(login.userId(), null).stream()
            .noneMatch(membership -> membership.tenant().policy().requireSecondFactor());
  }

  void report(Login login) {
    database.inTransaction(
        () -> {
          accounts.lock(login.userId());
          if (mayReport(login) && sessions.isLive(login.sessionId())) {
            removals.request(login.userId());
          }
        });
  }
}
