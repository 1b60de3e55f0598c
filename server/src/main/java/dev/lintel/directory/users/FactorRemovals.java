package dev.lintel.directory.users;

import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/**
 * Helps someone who has lost their passkeys and recovery codes: the passkeys are removed after a
 * waiting period, during which the owner is warned and can cancel.
 */
@Service
public final class FactorRemovals {
  public static final Duration WAIT = UndoLinks.LIFETIME;

  private final Accounts accounts;
  private final SecurityLog log;
  private final Database database;
  private final Clock clock;

  FactorRemovals(Accounts accounts, SecurityLog log, Database database, Clock clock) {
    this.accounts = accounts;
    this.log = log;
    this.database = database;
    this.clock = clock;
  }

  /**
   * It is not possible with an authenticator app, whose owner has chosen that a password alone is
   * never enough. Nor is it for platform staff, or for someone who could not be warned.
   */
  public boolean isPossible(Account account) {
    return accounts.factors(account.id()).equals(new Factors(false, true))
        && account.person().platformRole() == null
        && log.trustedAddress(account.person()).isPresent();
  }

  public Optional<Instant> dueAt(UUID userId) {
    return database.find(
        "select due_at from factor_removals where user_id = ?", row -> row.time("due_at"), userId);
  }

  /** Asking again does not move the date. The account must be locked. */
  public void request(UUID userId) {
    if (database.update(
            "insert into factor_removals values (?, ?) on conflict do nothing",
            userId,
            clock.instant().plus(WAIT))
        == 1) {
      log.changed("factors.removal_requested", userId);
    }
  }

  public void removeDue() {
    for (UUID userId :
        database.list(
            "select user_id from factor_removals where due_at <= ? limit 1000",
            row -> row.id("user_id"),
            clock.instant())) {
      database.inTransaction(
          () -> {
            Account account = accounts.lock(userId).orElseThrow();
            // A sign-in with a passkey cancels the removal. Lock in the same order as it does, to
            // avoid a deadlock.
            database.exists("select from passkeys where user_id = ? for update", userId);
            if (database.update(
                        "delete from factor_removals where user_id = ? and due_at <= ?",
                        userId,
                        clock.instant())
                    == 1
                && isPossible(account)) {
              database.update("delete from passkeys where user_id = ?", userId);
              log.replaced("factors.removed", userId, Actor.SYSTEM, null);
            }
          });
    }
  }

  void cancel(UUID userId) {
    database.update("delete from factor_removals where user_id = ?", userId);
  }

  /** Cancels the removal when the account's sessions are ended, for example by a new password. */
  @EventListener
  void on(AccessEnded event) {
    cancel(event.userId());
  }

  @Bean
  Job factorRemovalJob() {
    return new Job("removals of lost passkeys", Duration.ofMinutes(1), this::removeDue);
  }
}
