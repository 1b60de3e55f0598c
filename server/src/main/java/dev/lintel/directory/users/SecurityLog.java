package dev.lintel.directory.users;

import dev.lintel.base.messaging.Message;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.messaging.SmsRules;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Component;

/**
 * Records a change to how a person signs in, and tells them: they may not be the one who made it.
 */
@Component
final class SecurityLog {
  private final ApplicationEventPublisher events;
  private final Accounts accounts;
  private final Audit audit;
  private final Outbox outbox;
  private final SmsRules sms;
  private final UndoLinks links;

  SecurityLog(
      Accounts accounts,
      Audit audit,
      Outbox outbox,
      SmsRules sms,
      UndoLinks links,
      ApplicationEventPublisher events) {
    this.events = events;
    this.accounts = accounts;
    this.audit = audit;
    this.outbox = outbox;
    this.sms = sms;
    this.links = links;
  }

  void changed(String action, UUID userId) {
    audit.record(Event.of(action, Actor.user(userId), "user", userId));
    warn(action, userId);
  }

  /**
   * Records that a credential was replaced, and ends the sessions that the old one may have opened.
   */
  void replaced(String action, UUID userId, Actor actor, @Nullable UUID keptSession) {
    audit.record(Event.of(action, actor, "user", userId));
    if (actor.equals(Actor.user(userId))) {
      warn(action, userId);
    } else {
      tell(
          "security_notice",
          actor.equals(Actor.SYSTEM) ? "lost_passkeys.removed" : action + ".by_staff",
          person(userId));
    }
    events.publishEvent(new AccessEnded(userId, actor, action.replace('.', '_'), keptSession));
  }

  /** Says what has changed. Only an address that was proved gets the link that undoes it. */
  void warn(String action, UUID userId) {
    Person person = person(userId);
    if (!person.emailVerified()) {
      tell("security_unverified", action, person);
    }
    trustedAddress(person)
        .ifPresent(
            to ->
                outbox.send(
                    new Message(
                        "security_changed",
                        to,
                        person.languages(),
                        null,
                        null,
                        links.issue(userId, action, person, to),
                        UndoLinks.LIFETIME,
                        action)));
  }

  /** The same for a change of address, which the address from before is told of. */
  void warnOfContact(String change, UUID userId, Person before) {
    if (!before.emailVerified()) {
      tell(
          change.startsWith("email") ? "contact_unverified" : "security_unverified",
          change,
          before);
    }
    trustedAddress(before)
        .ifPresent(
            to ->
                outbox.send(
                    new Message(
                        "contact_changed",
                        to,
                        before.languages(),
                        null,
                        null,
                        links.issue(userId, null, before, to),
                        UndoLinks.LIFETIME,
                        change)));
  }

  void tell(String kind, UUID userId) {
    tell(kind, null, person(userId));
  }

  void tell(String kind, @Nullable String change, Person person) {
    if (person.email() != null && outbox.isAvailable()) {
      outbox.send(
          new Message(
              kind,
              person.email(),
              person.languages(),
              null,
              null,
              null,
              Duration.ofDays(1),
              change));
    }
  }

  Optional<String> trustedAddress(Person person) {
    return Optional.ofNullable(person.email())
        .filter(email -> person.emailVerified() && outbox.isAvailable())
        .or(
            () ->
                Optional.ofNullable(person.phoneNumber())
                    .filter(number -> person.phoneNumberVerified() && sms.isAvailable()));
  }

  private Person person(UUID userId) {
    return accounts.find(userId).orElseThrow().person();
  }
}
