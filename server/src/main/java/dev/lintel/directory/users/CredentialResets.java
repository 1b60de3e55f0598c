package dev.lintel.directory.users;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.recording.Actor;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Takes a person's password or second factors away, at the request of the platform's staff. */
@Service
final class CredentialResets {
  private final Accounts accounts;
  private final Passwords passwords;
  private final Outbox outbox;
  private final SecurityLog log;
  private final Database database;

  CredentialResets(
      Accounts accounts, Passwords passwords, Outbox outbox, SecurityLog log, Database database) {
    this.accounts = accounts;
    this.passwords = passwords;
    this.outbox = outbox;
    this.log = log;
    this.database = database;
  }

  void requireNewPassword(Account account, Actor actor) {
    if (account.person().email() == null || !outbox.isAvailable()) {
      throw new Problem(
          409,
          "no_way_to_reset",
          "The person could never set a new password: they have no email address, or mail is not set up.");
    }
    database.inTransaction(
        () -> {
          passwords.revoke(account.id(), actor);
          log.tell("reset_required", account.id());
        });
  }

  /** For someone who has lost their factors, or to whose account an intruder has added one. */
  void removeFactors(UUID userId, Actor actor) {
    database.inTransaction(
        () -> {
          accounts.lock(userId);
          database.update("delete from authenticators where user_id = ?", userId);
          database.update("delete from passkeys where user_id = ?", userId);
          log.replaced("factors.removed", userId, actor, null);
        });
  }
}
