package dev.lintel.directory.users;

import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.util.UUID;
import org.springframework.stereotype.Service;

/**
 * The first proof of an email address that an operator entered. Until then the account may have
 * been in other hands than the mailbox's, so what was set up before it does not stay.
 */
@Service
public final class FirstVerification {
  private final Accounts accounts;
  private final Passwords passwords;
  private final UndoLinks links;
  private final SecurityLog log;
  private final Database database;
  private final Audit audit;

  FirstVerification(
      Accounts accounts,
      Passwords passwords,
      UndoLinks links,
      SecurityLog log,
      Database database,
      Audit audit) {
    this.accounts = accounts;
    this.passwords = passwords;
    this.links = links;
    this.log = log;
    this.database = database;
    this.audit = audit;
  }

  /**
   * Does nothing if the address was proved before. The account must be locked.
   *
   * @param signedIn whether the browser is signed in to this account, which shows that one person
   *     holds both
   */
  public void verify(Account account, boolean signedIn) {
    Person before = account.person();
    if (before.emailVerified()) {
      return;
    }
    UUID id = account.id();
    Actor owner = Actor.user(id);
    accounts.update(
        id,
        person ->
            person.withContacts(
                person.email(),
                true,
                person.phoneNumber(),
                person.phoneNumberVerified() && signedIn),
        owner);
    if (signedIn) {
      return;
    }
    int unlinked = database.update("delete from identities where user_id = ?", id);
    // Platform staff keep their factors. Otherwise access to the mailbox alone would give a
    // platform role.
    int factors =
        before.platformRole() != null
            ? 0
            : database.update("delete from passkeys where user_id = ?", id)
                + database.update("delete from authenticators where user_id = ?", id);
    if (factors > 0) {
      audit.record(
          Event.of("factors.removed", owner, "user", id).with("reason", "address_verified"));
    }
    if (unlinked > 0) {
      audit.record(
          Event.of("identity.unlinked", owner, "user", id).with("reason", "address_verified"));
    }
    if (unlinked + factors > 0 || before.phoneNumberVerified() || passwords.isSet(id)) {
      log.tell("address_verified", id);
    }
    links.delete(links.of(id).stream());
    passwords.revoke(id, owner);
  }
}
