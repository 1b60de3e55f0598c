package dev.lintel.directory.users;

import dev.lintel.base.api.Caller;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * What the platform's staff can do for someone who cannot get in. They never see or set a password.
 */
@RestController
@RequestMapping(Routes.API + "/users/{id}")
final class RecoveryApi {
  record State(UUID id, String status, @Nullable Instant validUntil, boolean locked) {}

  private final Accounts accounts;
  private final Passwords passwords;
  private final Lockouts lockouts;
  private final Outbox outbox;
  private final SecurityLog log;
  private final Database database;
  private final Directory directory;

  RecoveryApi(
      Accounts accounts,
      Passwords passwords,
      Lockouts lockouts,
      Outbox outbox,
      SecurityLog log,
      Database database,
      Directory directory) {
    this.directory = directory;
    this.accounts = accounts;
    this.passwords = passwords;
    this.lockouts = lockouts;
    this.outbox = outbox;
    this.log = log;
    this.database = database;
  }

  @PostMapping("/unlock")
  @Allowed(Who.PLATFORM_SUPPORT)
  State unlock(@PathVariable String id, Caller caller) {
    lockouts.unlock(directory.inCareOf(caller, id).id(), caller.actor());
    return state(id);
  }

  @PostMapping("/password-reset")
  @Allowed(Who.PLATFORM_SUPPORT)
  ResponseEntity<Void> forceReset(@PathVariable String id, Caller caller) {
    Account account = directory.inCareOf(caller, id);
    if (account.person().email() == null || !outbox.isAvailable()) {
      throw new Problem(
          409,
          "no_way_to_reset",
          "The person could never set a new password: they have no email address, or mail is not set up.");
    }
    database.inTransaction(
        () -> {
          passwords.revoke(account.id(), caller.actor());
          log.tell("reset_required", account.id());
        });
    return ResponseEntity.noContent().build();
  }

  /** For someone who has lost them, or whose intruder has left one behind. */
  @DeleteMapping("/factors")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> removeFactors(@PathVariable String id, Caller caller) {
    UUID userId = directory.named(id).id();
    database.inTransaction(
        () -> {
          accounts.lock(userId);
          database.update("delete from authenticators where user_id = ?", userId);
          database.update("delete from passkeys where user_id = ?", userId);
          log.replaced("factors.removed", userId, caller.actor(), null);
        });
    return ResponseEntity.noContent().build();
  }

  private State state(String id) {
    Account account = directory.named(id);
    return new State(
        account.id(), account.status(), account.validUntil(), lockouts.isLocked(account.id()));
  }
}
