package dev.lintel.ui.selfservice;

import dev.lintel.base.input.Secret;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.PasswordRules;
import dev.lintel.directory.users.Passwords;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** A signed-in person's new password, by form or through the API. */
@Component
final class PasswordChanges {
  private final SessionGuard signedIn;
  private final PasswordRules rules;
  private final Passwords passwords;

  PasswordChanges(PasswordRules rules, Passwords passwords, SessionGuard signedIn) {
    this.signedIn = signedIn;
    this.rules = rules;
    this.passwords = passwords;
  }

  int minLength() {
    return rules.minLength();
  }

  /** Returns why it was not changed, as the end of a text's key. */
  Optional<String> change(Account account, UUID sessionId, String password) {
    if (account.person().signInName().isEmpty()) {
      return Optional.of("password_needs_name");
    }
    Optional<String> fault =
        rules
            .fault(password, account.person().ownNames())
            .or(
                () ->
                    passwords.isCurrent(account.id(), password)
                        ? Optional.of("password_same")
                        : Optional.empty());
    if (fault.isPresent()) {
      return fault;
    }
    Secret hash = passwords.hash(password);
    return signedIn.change(
        account.id(),
        sessionId,
        () -> {
          passwords.change(account.id(), hash, sessionId);
          return Optional.empty();
        });
  }
}
