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
 * The last resort of someone who has lost their passkeys and recovery codes: the passkeys are
 * removed after a wait, in which the owner is warned and can stop it.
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
   * Not with an authenticator app, whose owner has asked that a password never be enough. Nor for
   * staff, nor for someone who could not be warned.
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
            // In the order of a sign-in with one, which calls the removal off.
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

  /** Whoever asked for it has been signed out, as by a new password. */
  @EventListener
  void on(AccessEnded event) {
    cancel(event.userId());
  }

  @Bean
  Job factorRemovalJob() {
    return new Job("removals of lost passkeys", Duration.ofMinutes(1), this::removeDue);
  }
}
