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
    database
        .insert("users")
        .set("id", account.id())
        .set("email", person.email())
        .set("email_key", key(person.email()))
        .set("email_verified", person.emailVerified())
        .set("username", person.username())
        .set("username_key", key(person.username()))
        .set("given_name", person.givenName())
        .set("family_name", person.familyName())
        .set("locale", person.locale())
        .set("phone_number", person.phoneNumber())
        .set("phone_number_verified", person.phoneNumberVerified())
        .json("address", person.address())
        .set("roles", person.roles())
        .set("platform_role", person.platformRole())
        .set("status", account.status())
        .set("updated_at", account.updatedAt())
        .orUpdate("id")
        .set("created_at", account.updatedAt())
        .run();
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
