package dev.lintel.accounts;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.api.Caller;
import dev.lintel.messaging.Letter;
import dev.lintel.messaging.Outbox;
import dev.lintel.platform.Allowed;
import dev.lintel.platform.Database;
import dev.lintel.platform.Formats;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Who;
import dev.lintel.web.Routes;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What an administrator can do about a person's password, which they never see or set. */
@RestController
@RequestMapping(Routes.API + "/users")
final class UsersApi {
  private final Accounts accounts;
  private final Passwords passwords;
  private final Outbox outbox;
  private final Database database;

  UsersApi(Accounts accounts, Passwords passwords, Outbox outbox, Database database) {
    this.accounts = accounts;
    this.passwords = passwords;
    this.outbox = outbox;
    this.database = database;
  }

  @PostMapping("/{id}/password-reset")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> forceReset(@PathVariable String id, Caller caller) {
    Account account =
        Formats.id(id)
            .flatMap(accounts::find)
            .orElseThrow(() -> new Problem(404, "not_found", "There is no such user."));
    Person person = account.person();
    String email = person.email();
    if (email == null || !outbox.isAvailable()) {
      throw new Problem(
          409,
          "no_way_to_reset",
          "The person could never set a new password: they have no email address, or mail is not set up.");
    }
    database.inTransaction(
        () -> {
          passwords.revoke(account.id(), caller.actor());
          outbox.send(
              Letter.notice(
                  "reset_required", email, requireNonNullElse(person.locale(), ""), null));
        });
    return ResponseEntity.noContent().build();
  }
}
