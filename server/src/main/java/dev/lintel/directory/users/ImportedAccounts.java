package dev.lintel.directory.users;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/**
 * Creates many accounts with another system's password hashes. One that exists is never touched.
 */
@Service
public final class ImportedAccounts {
  /** The hash has passed {@link #checkedHash}. */
  public record Newcomer(
      String email,
      boolean emailVerified,
      @Nullable String givenName,
      @Nullable String familyName,
      Secret passwordHash) {}

  private final Accounts accounts;
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  ImportedAccounts(Accounts accounts, Database database, Audit audit, Clock clock) {
    this.accounts = accounts;
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  public static String checkedHash(String text) {
    return ImportedHashes.checked(text);
  }

  /** Those of the addresses that have an account, in whichever spelling. */
  public Set<String> existing(List<String> addresses) {
    Set<String> found =
        Set.copyOf(
            database.list(
                "select email_key from users where email_key = any(?)",
                row -> Names.canonical(row.text("email_key")),
                addresses.stream().flatMap(address -> Names.spellings(address).stream()).toList()));
    return addresses.stream()
        .filter(address -> found.contains(Names.canonical(address)))
        .collect(Collectors.toSet());
  }

  /** Must run in a transaction. */
  public void create(List<Newcomer> people, Actor actor) {
    Set<String> seen = new HashSet<>();
    List<ObjectNode> rows =
        people.stream()
            // In one order, since each may take a lock.
            .sorted(Comparator.comparing(person -> Names.canonical(person.email())))
            .filter(person -> seen.add(Names.canonical(person.email())))
            .filter(person -> !accounts.isTakenInAnySpelling(person.email(), null))
            .map(
                person ->
                    Json.tree(person)
                        .put("password_hash", person.passwordHash().value())
                        .put("email_key", Names.key(person.email()))
                        .put("given_key", Accounts.key(person.givenName()))
                        .put("family_key", Accounts.key(person.familyName())))
            .toList();
    List<Account> created =
        database.list(
            """
        insert into users (id, email, email_key, email_verified, given_name, given_key, family_name, family_key,
          password_hash, phone_number_verified, address, roles, status, created_at, updated_at)
        select gen_random_uuid(), email, email_key, email_verified, given_name, given_key, family_name, family_key,
          password_hash, false, '{}', '{}', 'active', ?, ?
        from jsonb_populate_recordset(null::users, ?::jsonb) on conflict do nothing returning *, null as further
        """,
            Accounts::account,
            clock.instant(),
            clock.instant(),
            Json.write(rows));
    audit.recordAll(
        created.stream()
            .map(account -> Event.saved(actor, "user", account.id(), null, account))
            .toList());
  }
}
