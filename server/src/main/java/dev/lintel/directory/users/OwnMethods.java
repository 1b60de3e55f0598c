package dev.lintel.directory.users;

import dev.lintel.base.api.Policy;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.messaging.SmsRules;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Which of Lintel's own methods an account can sign in with. */
@Service
public final class OwnMethods {
  private final Accounts accounts;
  private final Passwords passwords;
  private final Outbox outbox;
  private final SmsRules sms;

  OwnMethods(Accounts accounts, Passwords passwords, Outbox outbox, SmsRules sms) {
    this.accounts = accounts;
    this.passwords = passwords;
    this.outbox = outbox;
    this.sms = sms;
  }

  /** What the person can type beside a password. Empty if nothing would find their account. */
  public static Optional<String> signInName(Person person) {
    return person.signInNames().stream()
        .findFirst()
        .or(
            () ->
                Optional.ofNullable(person.phoneNumber())
                    .filter(number -> person.phoneNumberVerified()));
  }

  /** All that a password must not be. */
  public static List<String> names(Person person) {
    return Stream.of(
            person.email(),
            person.username(),
            person.details().givenName(),
            person.details().familyName())
        .filter(Objects::nonNull)
        .toList();
  }

  /** As values of {@code login_method}. */
  public List<String> of(UUID userId) {
    Person person = accounts.find(userId).orElseThrow().person();
    Map<String, Boolean> has =
        Map.of(
            "password", passwords.isSet(userId) && signInName(person).isPresent(),
            "passkey", accounts.factors(userId).passkey(),
            "email_code", person.email() != null && outbox.isAvailable(),
            "sms_code", person.phoneNumberVerified() && sms.isAvailable());
    return Policy.METHODS.stream().filter(method -> has.getOrDefault(method, false)).toList();
  }
}
