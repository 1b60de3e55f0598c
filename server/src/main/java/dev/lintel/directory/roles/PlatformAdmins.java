package dev.lintel.directory.roles;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import java.time.Instant;
import java.util.function.Supplier;
import org.springframework.stereotype.Service;

/** Makes sure that someone is left to administer the installation: a person, or a machine. */
@Service
public final class PlatformAdmins {
  private final Database database;

  PlatformAdmins(Database database) {
    this.database = database;
  }

  /**
   * Makes a change to an account or a client, unless it takes the last one away. Call it before
   * taking other locks.
   */
  public <T> T keepingOne(Supplier<T> change) {
    return database.transaction(
        () -> {
          database.lock("platform admins");
          boolean hadOne = exists();
          T result = change.get();
          if (hadOne && !exists()) {
            throw Problem.conflict(
                "last_platform_admin", "This is the last platform admin. Appoint another first.");
          }
          return result;
        });
  }

  /**
   * An admin whose account expires does not count, since the installation would be left without one
   * later.
   */
  private boolean exists() {
    return existsAt(Instant.parse("9999-12-31T23:59:59Z"));
  }

  /**
   * Also true if there is no account at all: a manifest may have brought only machine admins, and
   * then no person could enter the console.
   */
  public boolean lacksOne(Instant now) {
    return !existsAt(now) || !database.exists("select from users limit 1");
  }

  private boolean existsAt(Instant time) {
    return database.exists(
        """
        select from users where platform_role = 'admin' and status = 'active' and (valid_until is null or valid_until > ?)
        union all
        select from clients where status = 'active' and metadata ->> 'platform_role' = 'admin'
          and metadata -> 'grant_types' @> '"client_credentials"'
          and 'lintel:admin' = any(string_to_array(metadata ->> 'scope', ' '))
        limit 1
        """,
        time);
  }
}
