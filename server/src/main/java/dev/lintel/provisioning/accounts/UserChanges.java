package dev.lintel.provisioning.accounts;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberAccess;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.roles.PlatformAdmins;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.FirstPassword;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Passwords;
import dev.lintel.directory.users.Person;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Creates and changes accounts for the platform's admins. */
@Service
public final class UserChanges {
  /**
   * An account as it is to be. An empty status, and attributes that are not named, stay as they
   * are.
   */
  public record Entry(
      Person person,
      Optional<String> status,
      Optional<Instant> validUntil,
      Map<String, String> attributes) {}

  public record NewMembership(String tenant, String status, MemberAccess access) {
    public static NewMembership read(Fields fields) {
      return new NewMembership(
          fields.required("tenant", Formats.KEY),
          fields.optional("status", Profile.STATUS).orElse(Member.ACTIVE),
          MemberAccess.read(fields));
    }
  }

  private final Accounts accounts;
  private final Passwords passwords;
  private final Attributes attributes;
  private final PlatformAdmins admins;
  private final Tenants tenants;
  private final Members members;
  private final Database database;
  private final Identities identities;

  UserChanges(
      Accounts accounts,
      Passwords passwords,
      Attributes attributes,
      PlatformAdmins admins,
      Tenants tenants,
      Members members,
      Database database,
      Identities identities) {
    this.identities = identities;
    this.accounts = accounts;
    this.passwords = passwords;
    this.attributes = attributes;
    this.admins = admins;
    this.tenants = tenants;
    this.members = members;
    this.database = database;
  }

  public UUID create(
      Entry entry, Optional<String> passwordHash, List<NewMembership> memberships, Actor actor) {
    UUID id = UUID.randomUUID();
    database.inTransaction(
        () -> {
          save(id, entry, null, actor);
          passwordHash.ifPresent(
              hash -> passwords.setFirst(id, new FirstPassword(new Secret(hash), true)));
          // In the order in which everyone locks several tenants.
          Map<String, NewMembership> byTenant = new TreeMap<>();
          memberships.forEach(
              membership ->
                  byTenant.put(
                      tenants
                          .load(membership.tenant())
                          .filter(found -> !found.isDeleted())
                          .orElseThrow(
                              () ->
                                  Problem.invalid(
                                      "There is no tenant \"" + membership.tenant() + "\"."))
                          .id()
                          .toString(),
                      membership));
          byTenant.forEach(
              (tenantId, membership) ->
                  members.admit(
                      Authority.full(UUID.fromString(tenantId), actor),
                      accounts.lock(id).orElseThrow(),
                      member -> member.with(membership.status()).with(membership.access())));
        });
    return id;
  }

  /** The edit gets the locked account, and must say whether a new address or number is verified. */
  public void change(UUID id, Function<Account, Entry> edit, Actor actor) {
    admins.keepingOne(
        () -> {
          Account before =
              accounts
                  .lock(id)
                  .filter(found -> !found.isDeleted())
                  .orElseThrow(() -> Problem.notFound("user"));
          save(id, edit.apply(before), before, actor);
          return id;
        });
  }

  public void unlink(UUID userId, String identity, Actor actor) {
    database.inTransaction(
        () -> {
          accounts.lock(userId);
          if (Formats.id(identity)
              .filter(id -> identities.unlink(userId, id, actor, null))
              .isEmpty()) {
            throw Problem.notFound("identity");
          }
        });
  }

  private void save(UUID id, Entry entry, @Nullable Account before, Actor actor) {
    Person person = entry.person();
    if (person.signInNames().isEmpty()
        && !(person.phoneNumber() != null && person.phoneNumberVerified())
        && identities.of(id).isEmpty()) {
      throw Problem.invalid("email, username or a verified phone_number is needed.");
    }
    Stream<Optional<Account>> holders =
        Stream.concat(
            person.signInNames().stream().map(accounts::findByName),
            Stream.ofNullable(person.phoneNumberVerified() ? person.phoneNumber() : null)
                .map(accounts::findByAddress));
    if (holders.flatMap(Optional::stream).anyMatch(holder -> !holder.id().equals(id))) {
      throw Problem.conflict(
          "already_exists", "Another account has this email address, username or phone number.");
    }
    if (before == null || !before.person().equals(person) || entry.status().isPresent()) {
      accounts.save(id, person, entry.status().orElse(null), actor);
    }
    if (!entry.validUntil().equals(Optional.ofNullable(before).map(Account::validUntil))) {
      accounts.limit(id, entry.validUntil().orElse(null), actor);
    }
    attributes.set(id, entry.attributes(), actor);
  }
}
