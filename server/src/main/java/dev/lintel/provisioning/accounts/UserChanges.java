package dev.lintel.provisioning.accounts;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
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
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Passwords;
import dev.lintel.directory.users.Person;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Creates and changes accounts for the platform's admins. */
@Service
public final class UserChanges {
  /** What the API takes, which is the manifest's entry without a password. */
  public record Entry(
      Person person,
      Optional<String> status,
      Optional<Instant> validUntil,
      Map<String, String> attributes) {}

  public record Joining(String tenant, String status, MemberAccess terms) {
    public static Joining read(Fields fields) {
      return new Joining(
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

  public Entry read(Fields fields) {
    return read(fields, address -> false);
  }

  private Entry read(Fields fields, Predicate<String> storedAddress) {
    return new Entry(
        Person.read(fields, storedAddress),
        fields.optional("status", Account.STATUS),
        fields
            .optional(
                "valid_until",
                text ->
                    text.isEmpty() ? Optional.<Instant>empty() : Optional.of(Formats.time(text)))
            .flatMap(Function.identity()),
        fields
            .object("attributes", inner -> Attributes.read(inner, attributes.declared()))
            .orElse(Map.of()));
  }

  public UUID create(Entry entry, Optional<String> passwordHash, List<Joining> memberships, Actor actor) {
    UUID id = UUID.randomUUID();
    database.inTransaction(
        () -> {
          save(id, entry, null, actor);
          passwordHash.ifPresent(
              hash -> passwords.setFirst(id, new FirstPassword(new Secret(hash), true)));
          // In the order in which everyone locks several tenants.
          Map<String, Joining> byTenant = new TreeMap<>();
          memberships.forEach(
              joining ->
                  byTenant.put(
                      tenants
                          .load(joining.tenant())
                          .filter(found -> !found.isDeleted())
                          .orElseThrow(
                              () ->
                                  Problem.invalid(
                                      "There is no tenant \"" + joining.tenant() + "\"."))
                          .id()
                          .toString(),
                      joining));
          byTenant.forEach(
              (tenantId, joining) ->
                  members.admit(
                      Authority.full(UUID.fromString(tenantId), actor),
                      accounts.lock(id).orElseThrow(),
                      member -> member.with(joining.status()).with(joining.terms())));
        });
    return id;
  }

  public void change(UUID id, JsonBody patch, Actor actor) {
    admins.keepingOne(
        () -> {
          Account before =
              accounts
                  .lock(id)
                  .filter(found -> !found.isDeleted())
                  .orElseThrow(() -> Problem.notFound("user"));
          ObjectNode stored =
              Json.tree(before.person()).putPOJO("valid_until", before.validUntil());
          // An address that replaces a proved one is not proved.
          for (String contact : List.of("email", "phone_number")) {
            if (patch.object().has(contact)
                && !Names.same(
                    patch.object().path(contact).asString(""), stored.path(contact).asString(""))) {
              stored.remove(contact + "_verified");
            }
          }
          JsonBody change =
              patch.withNullsAs(Map.of("attributes", Attributes.removing(attributes.declared())));
          save(
              id,
              change.over(stored).read(fields -> read(fields, before.person()::hasEmail)),
              before,
              actor);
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
