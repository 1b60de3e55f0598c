package dev.lintel.directory.users;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.roles.PlatformAdmins;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** Deletes accounts: access ends at once, and the personal data goes after the retention period. */
@Service
public final class AccountDeletions {
  private final Database database;
  private final Audit audit;
  private final ApplicationEventPublisher events;
  private final Clock clock;
  private final Duration retention;
  private final PlatformAdmins admins;
  private final Accounts accounts;
  private final SecurityLog log;

  AccountDeletions(
      Database database,
      Audit audit,
      ApplicationEventPublisher events,
      Clock clock,
      Settings settings,
      PlatformAdmins admins,
      Accounts accounts,
      SecurityLog log) {
    this.accounts = accounts;
    this.admins = admins;
    this.database = database;
    this.audit = audit;
    this.events = events;
    this.clock = clock;
    this.retention = settings.get(Setting.DELETED_RETENTION);
    this.log = log;
  }

  /**
   * The account's address and username can be used again at once. A second call changes nothing. It
   * refuses to delete a last owner or the last platform admin.
   */
  public void close(UUID userId, Actor actor) {
    admins.keepingOne(
        () -> {
          Account before = accounts.lock(userId).orElseThrow();
          if (!before.isDeleted()) {
            events.publishEvent(new DeletingAccount(userId, actor));
            database.update(
                """
        update users set status = 'deleted', deleted_at = ?, email_key = null, username_key = null, phone_key = null,
          given_key = null, family_key = null, password_hash = null, password_version = password_version + 1
        where id = ?
        """,
                clock.instant(),
                userId);
            for (String table :
                List.of("passkeys", "authenticators", "contact_changes", "identities")) {
              database.update("delete from " + table + " where user_id = ?", userId);
            }
            audit.record(Event.deleted(actor, "user", userId, before));
            log.tell(
                "account_deleted",
                actor.equals(Actor.user(userId)) ? "user.deleted" : "user.deleted.by_staff",
                before.person());
            events.publishEvent(new AccessEnded(userId, actor, "account_deleted", null));
          }
          return before;
        });
  }

  /** The id stays, since tokens and records name it. */
  public void anonymiseDue() {
    boolean found;
    do {
      found = database.transaction(this::anonymiseOne);
    } while (found && !Thread.currentThread().isInterrupted());
  }

  @Bean
  Job anonymiseJob() {
    return new Job("anonymise", Duration.ofMinutes(1), this::anonymiseDue);
  }

  private boolean anonymiseOne() {
    Optional<UUID> due =
        database.find(
            """
            update users set anonymised_at = ?, email = null, username = null, given_name = null, family_name = null,
              locale = null, zoneinfo = null, picture = null, phone_number = null, address = '{}'
            where id = (select id from users where deleted_at <= ? and anonymised_at is null limit 1 for update skip locked)
            returning id
            """,
            row -> row.id("id"),
            clock.instant(),
            clock.instant().minus(retention));
    due.ifPresent(
        id -> {
          database.update("delete from user_attributes where user_id = ?", id);
          audit.recordAnonymised(id);
          events.publishEvent(new Anonymised(id));
        });
    return due.isPresent();
  }
}
