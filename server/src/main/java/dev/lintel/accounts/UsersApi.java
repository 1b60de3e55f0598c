package dev.lintel.accounts;

import dev.lintel.api.Caller;
import dev.lintel.api.JsonBody;
import dev.lintel.messaging.Outbox;
import dev.lintel.platform.Allowed;
import dev.lintel.platform.Database;
import dev.lintel.platform.Fields;
import dev.lintel.platform.Formats;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Who;
import dev.lintel.web.Routes;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What an administrator can do about an account. They never see or set a password. */
@RestController
@RequestMapping(Routes.API + "/users/{id}")
final class UsersApi {
  record State(UUID id, String status, @Nullable Instant validUntil, boolean locked) {}

  private record Patch(
      Optional<String> status,
      Optional<Optional<Instant>> validUntil,
      Map<String, String> attributes) {}

  private final Accounts accounts;
  private final Passwords passwords;
  private final Lockouts lockouts;
  private final Attributes attributes;
  private final Outbox outbox;
  private final SecurityLog log;
  private final Database database;

  UsersApi(
      Accounts accounts,
      Passwords passwords,
      Lockouts lockouts,
      Attributes attributes,
      Outbox outbox,
      SecurityLog log,
      Database database) {
    this.accounts = accounts;
    this.passwords = passwords;
    this.lockouts = lockouts;
    this.attributes = attributes;
    this.outbox = outbox;
    this.log = log;
    this.database = database;
  }

  @PatchMapping
  @Allowed(Who.PLATFORM_ADMIN)
  State change(@PathVariable String id, Caller caller, JsonBody body) {
    UUID userId = account(id).id();
    Patch patch = body.read(this::patch);
    database.inTransaction(
        () -> {
          Person person = accounts.lock(userId).orElseThrow().person();
          patch.status().ifPresent(status -> accounts.save(userId, person, status, caller.actor()));
          patch
              .validUntil()
              .ifPresent(time -> accounts.limit(userId, time.orElse(null), caller.actor()));
          attributes.set(userId, patch.attributes(), caller.actor());
        });
    return state(id);
  }

  @PostMapping("/unlock")
  @Allowed(Who.PLATFORM_ADMIN)
  State unlock(@PathVariable String id, Caller caller) {
    lockouts.unlock(account(id).id(), caller.actor());
    return state(id);
  }

  @PostMapping("/password-reset")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> forceReset(@PathVariable String id, Caller caller) {
    Account account = account(id);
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
    UUID userId = account(id).id();
    database.inTransaction(
        () -> {
          accounts.lock(userId);
          database.update("delete from authenticators where user_id = ?", userId);
          database.update("delete from passkeys where user_id = ?", userId);
          log.replaced("factors.removed", userId, caller.actor(), null);
        });
    return ResponseEntity.noContent().build();
  }

  private Patch patch(Fields fields) {
    return new Patch(
        fields.optional("status", Account.STATUS),
        fields.optional(
            "valid_until",
            text -> text.isEmpty() ? Optional.empty() : Optional.of(Formats.time(text))),
        fields
            .object("attributes", inner -> Attributes.read(inner, attributes.declared()))
            .orElse(Map.of()));
  }

  private State state(String id) {
    Account account = account(id);
    return new State(
        account.id(), account.status(), account.validUntil(), lockouts.isLocked(account.id()));
  }

  private Account account(String id) {
    return Formats.id(id)
        .flatMap(accounts::find)
        .filter(account -> !account.isDeleted())
        .orElseThrow(() -> new Problem(404, "not_found", "There is no such user."));
  }
}
