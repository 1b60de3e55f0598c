package dev.lintel.account;

import dev.lintel.accounts.Account;
import dev.lintel.accounts.Accounts;
import dev.lintel.accounts.Codes;
import dev.lintel.accounts.Contacts;
import dev.lintel.accounts.Names;
import dev.lintel.messaging.Letter;
import dev.lintel.messaging.Outbox;
import dev.lintel.messaging.SmsRules;
import dev.lintel.platform.Issuer;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import dev.lintel.web.Routes;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.springframework.stereotype.Component;

/**
 * The code that proves a new address. One that has an account already gets none, and nothing says
 * so.
 */
@Component
final class ContactCodes {
  private final StillSignedIn signedIn;
  private final Codes codes;
  private final Contacts contacts;
  private final Accounts accounts;
  private final Outbox outbox;
  private final SmsRules sms;
  private final Issuer issuer;
  private final Duration lifetime;

  ContactCodes(
      Codes codes,
      Contacts contacts,
      Accounts accounts,
      Outbox outbox,
      SmsRules sms,
      Issuer issuer,
      Settings settings,
      StillSignedIn signedIn) {
    this.signedIn = signedIn;
    this.codes = codes;
    this.contacts = contacts;
    this.accounts = accounts;
    this.outbox = outbox;
    this.sms = sms;
    this.issuer = issuer;
    this.lifetime = settings.get(Setting.MAIL_CODE_TTL);
  }

  String address(String kind, String typed) {
    return kind.equals("email") ? Names.email(Names.key(typed)) : sms.number(typed);
  }

  /** Empty if too many were asked for. */
  Optional<UUID> send(Account account, String address) {
    if (codes
        .tooManyRequests(address)
        .or(() -> address.contains("@") ? Optional.empty() : sms.capReached())
        .isPresent()) {
      return Optional.empty();
    }
    boolean free =
        accounts
            .findByAddress(address)
            .filter(holder -> !holder.id().equals(account.id()))
            .isEmpty();
    Consumer<Letter> post = free ? outbox::send : outbox::pretend;
    return Optional.of(
        codes.issue(
            address,
            free ? new Codes.Proof(address, null) : null,
            lifetime,
            code ->
                post.accept(
                    new Letter(
                        "new_contact",
                        address,
                        account.person().languages(),
                        null,
                        code,
                        null,
                        lifetime))));
  }

  Codes.Answer confirm(UUID userId, UUID sessionId, UUID codeId, String typed) {
    Codes.Answer answer = codes.answer(codeId, Codes.plain(typed));
    if (answer != Codes.Answer.RIGHT) {
      return answer;
    }
    UnaryOperator<String> link = token -> issuer.resolve(Routes.ACCOUNT + "/undo?key=" + token);
    boolean changed =
        signedIn.change(
            userId,
            sessionId,
            () ->
                codes
                    .proof(codeId)
                    .filter(
                        proof ->
                            codes.spend(codeId, proof)
                                && contacts.change(userId, proof.address(), link))
                    .isPresent());
    return changed ? Codes.Answer.RIGHT : Codes.Answer.SPENT;
  }
}
