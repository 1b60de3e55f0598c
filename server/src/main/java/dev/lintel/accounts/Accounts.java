package dev.lintel.accounts;

import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Database;
import dev.lintel.platform.Json;
import dev.lintel.platform.Row;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored accounts. */
@Service
public final class Accounts {
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Accounts(Database database, Audit audit, Clock clock) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  public Optional<Account> find(UUID id) {
    return database.find("select * from users where id = ?", Accounts::account, id);
  }

  /** By email address or username, as typed. */
  public Optional<Account> findByName(String name) {
    return findByName(name, Accounts::account);
  }

  <T> Optional<T> findByName(String name, Function<Row, T> mapper) {
    String key = Names.key(name);
    String column = key.contains("@") ? "email_key" : "username_key";
    return database.find("select * from users where " + column + " = ?", mapper, key);
  }

  /**
   * Creates the account or replaces its details.
   *
   * @param status null to leave it as it is
   */
  public void save(UUID id, Person person, @Nullable String status, Actor actor) {
    database.inTransaction(
        () -> {
          Optional<Account> before =
              database.find("select * from users where id = ? for update", Accounts::account, id);
          String kept = before.map(Account::status).orElse("active");
          Account after = new Account(id, person, status == null ? kept : status, clock.instant());
          write(after);
          audit.record(Event.saved(actor, "user", id, before.orElse(null), after));
        });
  }

  private void write(Account account) {
    Person person = account.person();
    database.update(
        """
        insert into users (id, email, email_key, email_verified, username, username_key, given_name,
          family_name, locale, phone_number, phone_number_verified, address, roles, platform_role,
          status, created_at, updated_at)
        values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::jsonb, ?, ?, ?, ?, ?)
        on conflict (id) do update set email = excluded.email, email_key = excluded.email_key,
          email_verified = excluded.email_verified, username = excluded.username,
          username_key = excluded.username_key, given_name = excluded.given_name,
          family_name = excluded.family_name, locale = excluded.locale,
          phone_number = excluded.phone_number,
          phone_number_verified = excluded.phone_number_verified, address = excluded.address,
          roles = excluded.roles, platform_role = excluded.platform_role, status = excluded.status,
          updated_at = excluded.updated_at
        """,
        account.id(),
        person.email(),
        key(person.email()),
        person.emailVerified(),
        person.username(),
        key(person.username()),
        person.givenName(),
        person.familyName(),
        person.locale(),
        person.phoneNumber(),
        person.phoneNumberVerified(),
        Json.write(person.address()),
        person.roles(),
        person.platformRole(),
        account.status(),
        account.updatedAt(),
        account.updatedAt());
  }

  private static @Nullable String key(@Nullable String name) {
    return name == null ? null : Names.key(name);
  }

  static Account account(Row row) {
    Person person =
        new Person(
            row.optionalText("email"),
            row.flag("email_verified"),
            row.optionalText("username"),
            row.optionalText("given_name"),
            row.optionalText("family_name"),
            row.optionalText("locale"),
            row.optionalText("phone_number"),
            row.flag("phone_number_verified"),
            Json.readTexts(row.text("address")),
            row.texts("roles"),
            row.optionalText("platform_role"));
    return new Account(row.id("id"), person, row.text("status"), row.time("updated_at"));
  }
}
