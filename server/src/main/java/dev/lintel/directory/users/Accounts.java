package dev.lintel.directory.users;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Role;
import dev.lintel.directory.roles.RoleHolders;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** The stored accounts. */
@Service
public final class Accounts {
  /** What {@link #account} reads. */
  /** The account in a row {@code u}, for a statement that reads more. */
  public static final String COLUMNS_SQL =
      """
      u.email, u.email_verified, u.username, u.phone_number, u.phone_number_verified, u.given_name,
      u.family_name, u.locale, u.zoneinfo, u.picture, u.address, u.roles, u.platform_role, u.status,
      u.valid_until, u.updated_at, (select details from further_details where user_id = u.id) as further
      """;

  static final String SELECT =
      "select *, (select details from further_details where user_id = users.id) as further from users";

  private final Database database;
  private final Audit audit;
  private final ApplicationEventPublisher events;
  private final Clock clock;
  private final AccessModels accessModels;
  private final Admission admission;

  Accounts(
      Database database,
      Audit audit,
      ApplicationEventPublisher events,
      Clock clock,
      AccessModels accessModels,
      Admission admission) {
    this.accessModels = accessModels;
    this.database = database;
    this.audit = audit;
    this.events = events;
    this.clock = clock;
    this.admission = admission;
  }

  public Optional<Account> find(UUID id) {
    return database.find(SELECT + " where id = ?", Accounts::account, id);
  }

  /**
   * By email address or username, as typed. Of {@linkplain AddressClashes two accounts with one
   * address}, each is found by its own spelling.
   */
  public Optional<Account> findByName(String name) {
    return findByName(name, Accounts::account);
  }

  <T> Optional<T> findByName(String name, Function<Row, T> mapper) {
    String key = Names.key(name);
    List<String> spellings = Names.spellings(name);
    if (spellings.size() > 1) {
      return database.find(
          SELECT + " where email_key = any(?) order by email_key <> ?, created_at limit 1",
          mapper,
          spellings,
          key);
    }
    String column = key.contains("@") ? "email_key" : "username_key";
    return database.find(SELECT + " where " + column + " = ?", mapper, key);
  }

  /** By email address, or by a normalised phone number that was proved. */
  public Optional<Account> findByAddress(String address) {
    return address.contains("@")
        ? findByName(address)
        : database.find(SELECT + " where phone_key = ?", Accounts::account, address);
  }

  public Factors factors(UUID id) {
    return database
        .list(
            """
            select exists (select from authenticators where user_id = ?) as authenticator,
              exists (select from passkeys where user_id = ?) as passkey
            """,
            row -> new Factors(row.flag("authenticator"), row.flag("passkey")),
            id,
            id)
        .get(0);
  }

  /** Keeps the account as it is until the transaction ends. */
  public Optional<Account> lock(UUID id) {
    database.requireTransaction();
    // Two statements: one that has waited for the lock would see the further details of before.
    return database.exists("select from users where id = ? for no key update", id)
        ? find(id)
        : Optional.empty();
  }

  /**
   * Creates the account or replaces what is known of its person. A deleted one stays as it is.
   *
   * @param status null to leave it as it is
   */
  public void save(UUID id, Person person, @Nullable String status, Actor actor) {
    change(
        id,
        actor,
        old ->
            new Account(
                id,
                person,
                requireNonNullElse(status, old.map(Account::status).orElse("active")),
                old.map(Account::validUntil).orElse(null),
                clock.instant()));
  }

  /**
   * For someone who has just proved an address. Must run in a transaction. Empty if it has an
   * account.
   */
  public Optional<UUID> register(String address, Details details) {
    lockAddress(address);
    return findByAddress(address).isPresent()
        ? Optional.empty()
        : Optional.of(register(details, person -> person.withProved(address), null));
  }

  /**
   * For someone whom a provider has vouched for.
   *
   * @param unproved an email address that it has named. The admission sees it, and the account does
   *     not get it
   */
  public UUID registerWithoutAddress(Details details, @Nullable String unproved) {
    return register(details, UnaryOperator.identity(), unproved);
  }

  /** Returns the person as they were before. */
  public Person update(UUID id, UnaryOperator<Person> edit, Actor actor) {
    return database.transaction(
        () -> {
          Person before = lock(id).orElseThrow().person();
          save(id, edit.apply(before), null, actor);
          return before;
        });
  }

  /** Sets or, with null, removes the time at which the account stops working. */
  public void limit(UUID id, @Nullable Instant validUntil, Actor actor) {
    change(
        id,
        actor,
        old ->
            new Account(
                id,
                old.orElseThrow().person(),
                old.orElseThrow().status(),
                validUntil,
                clock.instant()));
  }

  /** Everyone who comes by themselves gets their account here. */
  private UUID register(
      Details details, UnaryOperator<Person> contacts, @Nullable String unproved) {
    List<String> roles =
        accessModels.load(null).roles().filter(Role::defaultAtRegistration).map(Role::key).toList();
    Person person =
        contacts.apply(new Person(null, false, null, null, false, details, roles, null));
    UUID id =
        admission.admit(
            unproved == null ? person : person.withContacts(unproved, false, null, false));
    save(id, person, null, Actor.user(id));
    return id;
  }

  private void change(UUID id, Actor actor, Function<Optional<Account>, Account> edit) {
    database.inTransaction(
        () -> {
          Optional<Account> before = lock(id);
          if (before.filter(Account::isDeleted).isPresent()) {
            return;
          }
          Account after = edit.apply(before);
          accessModels.requireRoles(null, after.person().roles());
          requireFreeAddress(before, after);
          write(after);
          FurtherDetails further = after.person().details().further();
          if (!further.equals(
              before.map(old -> old.person().details().further()).orElse(FurtherDetails.NONE))) {
            write(id, further);
          }
          audit.record(Event.saved(actor, "user", id, before.orElse(null), after));
          if (before
              .filter(old -> !names(old.person()).equals(names(after.person())))
              .isPresent()) {
            events.publishEvent(new Renamed(after));
          }
          before
              .map(Account::person)
              .filter(
                  old ->
                      !actor.equals(Actor.user(id))
                          && !(Objects.equals(old.email(), after.person().email())
                              && Objects.equals(old.phoneNumber(), after.person().phoneNumber())))
              .ifPresent(old -> events.publishEvent(new ContactsReplaced(id, old, after.person())));
          // End the sessions, so that enabling the account again does not bring them back.
          if (before.isPresent()
              && !(before.get().isActive(clock.instant()) && after.isActive(clock.instant()))) {
            events.publishEvent(new AccessEnded(id, actor, "account_inactive", null));
          }
        });
  }

  /** The unique index compares only one spelling of an address, so this checks the others. */
  private void requireFreeAddress(Optional<Account> before, Account after) {
    String key = key(after.person().email());
    if (key != null
        && before.map(old -> key(old.person().email())).filter(key::equals).isEmpty()
        && isTakenInAnySpelling(key, after.id())) {
      throw Problem.conflict("already_exists", "Another account has this email address.");
    }
  }

  /**
   * Always false for an address that has only one spelling, which the unique index guards. The
   * answer holds until the transaction ends.
   */
  boolean isTakenInAnySpelling(String address, @Nullable UUID besides) {
    List<String> spellings = Names.spellings(address);
    if (spellings.size() == 1) {
      return false;
    }
    lockAddress(address);
    return database.exists(
        "select from users where email_key = any(?) and id is distinct from ?::uuid limit 1",
        spellings,
        besides);
  }

  private void lockAddress(String address) {
    database.lock("registration of " + Names.canonical(address));
  }

  private void write(Account account) {
    Person person = account.person();
    Details details = person.details();
    database
        .insert("users")
        .set("id", account.id())
        .set("email", person.email())
        .set("email_key", key(person.email()))
        .set("email_verified", person.emailVerified())
        .set("username", person.username())
        .set("username_key", key(person.username()))
        .set("phone_number", person.phoneNumber())
        .set("phone_number_verified", person.phoneNumberVerified())
        .set("phone_key", person.phoneNumberVerified() ? person.phoneNumber() : null)
        .set("given_name", details.givenName())
        .set("family_name", details.familyName())
        .set("given_key", key(details.givenName()))
        .set("family_key", key(details.familyName()))
        .set("locale", details.locale())
        .set("zoneinfo", details.zoneinfo())
        .set("picture", details.picture())
        .json("address", details.address())
        .set("roles", person.roles())
        .set("platform_role", person.platformRole())
        .set("status", account.status())
        .set("valid_until", account.validUntil())
        .set("updated_at", account.updatedAt())
        .orUpdate("id")
        .set("created_at", account.updatedAt())
        .run();
  }

  private void write(UUID id, FurtherDetails further) {
    if (further.equals(FurtherDetails.NONE)) {
      database.update("delete from further_details where user_id = ?", id);
    } else {
      database
          .insert("further_details")
          .set("user_id", id)
          .json("details", further)
          .orUpdate("user_id")
          .run();
    }
  }

  @Bean
  static RoleHolders holdingAccounts() {
    return new RoleHolders(
        "a person, installation-wide",
        "select null::uuid as tenant_id, roles from users where status <> 'deleted'");
  }

  private static List<Optional<String>> names(Person person) {
    return Stream.of(person.email(), person.details().givenName(), person.details().familyName())
        .map(Optional::ofNullable)
        .toList();
  }

  static @Nullable String key(@Nullable String name) {
    return name == null ? null : Names.key(name);
  }

  static Account account(Row row) {
    return account(row.id("id"), row);
  }

  /** From a row that has {@link #COLUMNS_SQL}. */
  public static Account account(UUID id, Row row) {
    Details details =
        new Details(
            row.optionalText("given_name"),
            row.optionalText("family_name"),
            row.optionalText("locale"),
            row.optionalText("zoneinfo"),
            row.optionalText("picture"),
            Json.readTexts(row.text("address")),
            row.optionalText("further") == null
                ? FurtherDetails.NONE
                : row.json("further", FurtherDetails.class));
    Person person =
        new Person(
            row.optionalText("email"),
            row.flag("email_verified"),
            row.optionalText("username"),
            row.optionalText("phone_number"),
            row.flag("phone_number_verified"),
            details,
            row.texts("roles"),
            row.optionalText("platform_role"));
    return new Account(
        id, person, row.text("status"), row.optionalTime("valid_until"), row.time("updated_at"));
  }
}
