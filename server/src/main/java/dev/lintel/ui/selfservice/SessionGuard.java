package dev.lintel.ui.selfservice;

import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.users.Accounts;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;

/**
 * A reset or an undo signs an intruder out. A request of theirs that is under way just then must
 * not let them back in.
 */
@Component
final class SessionGuard {
  private final Accounts accounts;
  private final Sessions sessions;
  private final Database database;

  SessionGuard(Accounts accounts, Sessions sessions, Database database) {
    this.accounts = accounts;
    this.sessions = sessions;
    this.database = database;
  }

  /** Makes the change under the account's lock, unless the session has ended. */
  <T> T change(UUID userId, UUID sessionId, Supplier<T> change) {
    return database.transaction(
        () -> {
          if (accounts.lock(userId).isEmpty() || !sessions.isLive(sessionId)) {
            throw new Problem(403, "forbidden", "This sign-in has ended.");
          }
          return change.get();
        });
  }
}
