package dev.lintel.directory.users;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Where the operator chooses so: after so many wrong passwords in a row, none works until unlocked.
 */
@Service
public final class Lockouts {
  private final Database database;
  private final Audit audit;
  private final SecurityLog log;
  private final Optional<Integer> limit;

  Lockouts(Database database, Audit audit, SecurityLog log, Settings settings) {
    this.database = database;
    this.audit = audit;
    this.log = log;
    this.limit = settings.find(Setting.LOCK_AFTER_FAILURES);
  }

  public boolean isLocked(UUID userId) {
    return limit.isPresent()
        && database.exists("select from users where id = ? and failures >= ?", userId, limit.get());
  }

  /** The owner is told by mail. To say it on the page would show that the account exists. */
  public void fail(@Nullable UUID userId) {
    if (limit.isEmpty()) {
      return;
    }
    Optional<Integer> failures =
        database.find(
            "update users set failures = least(failures, ?) + 1 where id = ? returning failures",
            row -> row.number("failures"),
            limit.get(),
            userId);
    if (userId != null && failures.equals(limit)) {
      audit.record(Event.of("user.locked", Actor.SYSTEM, "user", userId));
      log.tell("locked", userId);
    }
  }

  public void succeed(UUID userId) {
    if (limit.isPresent()) {
      clear(userId);
    }
  }

  void unlock(UUID userId, Actor actor) {
    database.inTransaction(
        () -> {
          clear(userId);
          audit.record(Event.of("user.unlocked", actor, "user", userId));
        });
  }

  private void clear(UUID userId) {
    database.update("update users set failures = 0 where id = ? and failures > 0", userId);
  }
}
