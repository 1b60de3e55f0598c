package dev.lintel.account;

import dev.lintel.accounts.Accounts;
import dev.lintel.platform.Database;
import dev.lintel.platform.Problem;
import dev.lintel.sessions.Sessions;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;

/**
 * A reset or an undo signs an intruder out. A request of theirs that is under way just then must
 * not let them back in.
 */
@Component
final class StillSignedIn {
  private final Accounts accounts;
  private final Sessions sessions;
  private final Database database;

  StillSignedIn(Accounts accounts, Sessions sessions, Database database) {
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
