package dev.lintel.directory.users;

import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Changes a person's own email address or phone number. Must run in a transaction. */
@Service
public final class Contacts {
  private final Accounts accounts;
  private final SecurityLog log;
  private final Audit audit;

  Contacts(Accounts accounts, SecurityLog log, Audit audit) {
    this.accounts = accounts;
    this.log = log;
    this.audit = audit;
  }

  /** For an address that they have just proved. False if it has got another account meanwhile. */
  public boolean change(UUID userId, String address) {
    if (accounts.findByAddress(address).filter(holder -> !holder.id().equals(userId)).isPresent()) {
      return false;
    }
    Person before =
        accounts.update(userId, person -> person.withProved(address), Actor.user(userId));
    log.warnOfContact(address.contains("@") ? "email.changed" : "phone.changed", userId, before);
    return true;
  }

  /** False if there is none. */
  public boolean removePhone(UUID userId) {
    if (accounts.lock(userId).orElseThrow().person().phoneNumber() == null) {
      return false;
    }
    Person before =
        accounts.update(
            userId,
            person -> person.withContacts(person.email(), person.emailVerified(), null, false),
            Actor.user(userId));
    audit.record(Event.of("contact.removed", Actor.user(userId), "user", userId));
    log.warnOfContact("phone.removed", userId, before);
    return true;
  }
}
