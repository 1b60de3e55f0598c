package dev.lintel.ui.selfservice;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.messaging.Message;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.messaging.SmsRules;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Codes;
import dev.lintel.directory.users.Contacts;
import dev.lintel.directory.users.Names;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;

/**
 * The code that proves a new address. One that has an account already gets none, and nothing says
 * so.
 */
@Component
final class ContactCodes {
  private final SessionGuard signedIn;
  private final Codes codes;
  private final Contacts contacts;
  private final Accounts accounts;
  private final Outbox outbox;
  private final SmsRules sms;
  private final Duration lifetime;
  private final Audit audit;

  ContactCodes(
      Codes codes,
      Contacts contacts,
      Accounts accounts,
      Outbox outbox,
      SmsRules sms,
      Settings settings,
      SessionGuard signedIn,
      Audit audit) {
    this.signedIn = signedIn;
    this.codes = codes;
    this.contacts = contacts;
    this.accounts = accounts;
    this.outbox = outbox;
    this.sms = sms;
    this.lifetime = settings.get(Setting.MAIL_CODE_TTL);
    this.audit = audit;
  }

  String address(String kind, String typed) {
    return kind.equals("email") ? Names.email(Names.key(typed)) : sms.number(typed);
  }

  /** False if too many were asked for. */
  boolean send(UUID codeId, Account account, String address) {
    if (codes
        .tooManyRequests(address)
        .or(() -> address.contains("@") ? Optional.empty() : sms.capReached())
        .isPresent()) {
      if (codes.isFirstRefusal()) {
        audit.recordAlone(
            event("code.requested", account.id()).failed().with("reason", "too_many_codes"));
      }
      return false;
    }
    boolean free =
        accounts
            .findByAddress(address)
            .filter(holder -> !holder.id().equals(account.id()))
            .isEmpty();
    Consumer<Message> post = free ? outbox::send : outbox::pretend;
    codes.issue(
        codeId,
        address,
        free ? new Codes.Proof(address, null) : null,
        lifetime,
        code -> {
          audit.record(event("code.requested", account.id()));
          post.accept(
              new Message(
                  "new_contact",
                  address,
                  account.person().languages(),
                  null,
                  code,
                  null,
                  lifetime));
        });
    return true;
  }

  boolean wasSent(UUID codeId) {
    return codes.exists(codeId);
  }

  boolean canBeTried(UUID codeId) {
    return codes.canBeTried(codeId);
  }

  Codes.Answer confirm(UUID userId, UUID sessionId, UUID codeId, String typed) {
    Codes.Outcome outcome = codes.answer(codeId, Codes.plain(typed));
    if (outcome.failure() != null) {
      audit.recordAlone(event("code.failed", userId).failed().with("reason", outcome.failure()));
    }
    if (outcome.answer() != Codes.Answer.RIGHT) {
      return outcome.answer();
    }
    boolean changed =
        signedIn.change(
            userId,
            sessionId,
            () ->
                codes
                    .proof(codeId)
                    .filter(
                        proof ->
                            codes.spend(codeId, proof) && contacts.change(userId, proof.address()))
                    .isPresent());
    return changed ? Codes.Answer.RIGHT : Codes.Answer.SPENT;
  }

  private static Event event(String action, UUID userId) {
    return Event.of(action, Actor.user(userId), "user", userId).with("purpose", "new_contact");
  }
}
