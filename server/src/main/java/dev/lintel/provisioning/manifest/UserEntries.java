package dev.lintel.provisioning.manifest;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberAccess;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Passwords;
import dev.lintel.directory.users.Person;
import dev.lintel.provisioning.manifest.Run.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Applies a manifest's people, with their memberships and profiles. */
@Component
final class UserEntries {
  private static final String NUMBER_TAKEN = "is another account's, and signs in there";

  private final Database database;
  private final Accounts accounts;
  private final Passwords passwords;
  private final Tenants tenants;
  private final Members members;
  private final AppliedEntries appliedEntries;
  private final Attributes attributes;

  UserEntries(
      Database database,
      Accounts accounts,
      Passwords passwords,
      Tenants tenants,
      Members members,
      AppliedEntries appliedEntries,
      Attributes attributes) {
    this.database = database;
    this.attributes = attributes;
    this.accounts = accounts;
    this.passwords = passwords;
    this.tenants = tenants;
    this.members = members;
    this.appliedEntries = appliedEntries;
  }

  /**
   * Refuses an account that the manifest did not create. Otherwise whoever registered an address
   * first would get the roles meant for its owner.
   */
  void checkOwnership(List<Entry<Entry.User>> users) {
    Map<UUID, Fields> claimed = new HashMap<>();
    Map<String, Fields> newNames = new HashMap<>();
    for (Entry<Entry.User> user : users) {
      Person person = user.value().person();
      List<UUID> own = appliedEntries.accountsOf(person);
      if (own.size() > 1) {
        user.fields().reject("username", "belongs to another account than this email does");
      } else if (own.size() == 1 && claimed.putIfAbsent(own.get(0), user.fields()) != null) {
        int other = claimed.get(own.get(0)).line("email");
        user.fields().reject("email", "or username is of the same account as line " + other);
      }
      String phone = provedNumber(person);
      if (phone != null && own.isEmpty() && accounts.findByAddress(phone).isPresent()) {
        user.fields().reject("phone_number", NUMBER_TAKEN);
      }
      // A name that was applied before is not applied again, and may be another's by now.
      for (String name : person.signInNames()) {
        if (appliedEntries.accountOf(name).isEmpty()) {
          checkNewName(user, name, own, newNames);
        }
      }
    }
  }

  private void checkNewName(
      Entry<Entry.User> user, String name, List<UUID> own, Map<String, Fields> newNames) {
    Fields fields = user.fields();
    String key = name.contains("@") ? "email" : "username";
    Optional<Account> holder = accounts.findByName(name);
    if (holder.isPresent()) {
      if (!own.contains(holder.get().id())) {
        fields.reject(key, "\"" + name + "\" belongs to an account that this entry did not create");
      }
    } else if (key.equals("email")) {
      Optional<String> unused = fields.optional(key, Names::email);
      Fields first = newNames.putIfAbsent(Names.canonical(name), fields);
      // The same spelling twice is found when the file is read.
      if (first != null && !first.optional(key, Names::key).equals(Optional.of(Names.key(name)))) {
        fields.reject(key, "\"" + name + "\" is already on line " + first.line(key));
      }
    }
  }

  void apply(Entry<Entry.User> entry, Map<String, String> values, Run run) {
    Entry.User user = entry.value();
    Optional<UUID> own = appliedEntries.accountsOf(user.person()).stream().findFirst();
    if (own.flatMap(accounts::find).filter(Account::isDeleted).isPresent()) {
      // The person has deleted the account, and a restart must not bring it back.
      return;
    }
    UUID id = own.orElseGet(UUID::randomUUID);
    String name = user.person().signInNames().get(0);
    run.ifChanged(
        "user",
        id.toString(),
        name,
        new Entry<>(
            new Entry.Personal(user.person(), user.validUntil(), user.status(), texts(values)),
            entry.fields()),
        new Target<>(
            Shapes.USER,
            () -> accounts.lock(id).map(this::stored),
            merged -> {
              save(id, merged);
              appliedEntries.rememberAccount(id, user.person());
              if (own.isEmpty()) {
                user.password().ifPresent(password -> passwords.setFirst(id, password));
              }
            },
            field ->
                (field.equals("email") && wasApplied(user.person().email()))
                    || (field.equals("username") && wasApplied(user.person().username()))));
    user.memberships().forEach(member -> apply(id, name, member, run));
  }

  private boolean wasApplied(@Nullable String name) {
    return name != null && appliedEntries.accountOf(name).isPresent();
  }

  private Entry.Personal stored(Account account) {
    return new Entry.Personal(
        account.person(),
        Optional.ofNullable(account.validUntil()),
        account.status(),
        texts(attributes.released(account.id(), attribute -> true)));
  }

  private void save(UUID id, Entry.Personal user) {
    Person person = user.person();
    for (String name : person.signInNames()) {
      if (accounts.findByName(name).filter(holder -> !holder.id().equals(id)).isPresent()) {
        throw Problem.invalid("\"" + name + "\" belongs to another account.");
      }
    }
    if (Optional.ofNullable(provedNumber(person))
        .flatMap(accounts::findByAddress)
        .filter(holder -> !holder.id().equals(id))
        .isPresent()) {
      throw Problem.invalid("phone_number " + NUMBER_TAKEN + ".");
    }
    Optional<Entry.Personal> before = accounts.find(id).map(this::stored);
    accounts.save(id, person, user.status(), Actor.MANIFEST);
    if (!user.validUntil().equals(before.flatMap(Entry.Personal::validUntil))) {
      user.validUntil().ifPresent(time -> accounts.limit(id, time, Actor.MANIFEST));
    }
    Map<String, String> values = Json.readTexts(user.attributes().json());
    before.ifPresent(
        old -> values.entrySet().removeAll(Json.readTexts(old.attributes().json()).entrySet()));
    attributes.set(id, values, Actor.MANIFEST);
  }

  private static @Nullable String provedNumber(Person person) {
    return person.phoneNumberVerified() ? person.phoneNumber() : null;
  }

  private static FreeData texts(Map<String, ?> values) {
    Map<String, String> texts = new TreeMap<>();
    values.forEach((key, value) -> texts.put(key, Attribute.asText(value)));
    return new FreeData(Json.write(texts));
  }

  /** Each has its own digest, so that a new surname does not undo a changed membership. */
  private void apply(UUID userId, String name, Entry<Entry.Belonging> entry, Run run) {
    Entry.Belonging wanted = entry.value();
    Authority by = Authority.full(tenants.load(wanted.tenant()).orElseThrow().id(), Actor.MANIFEST);
    String key = by.tenantId() + "/" + userId;
    String label = name + " in " + wanted.tenant();
    // Locked, so that no change falls between reading it and saving it.
    Supplier<Optional<Member>> stored =
        () -> {
          accounts.lock(userId);
          return database.changeTenant(by.tenantId(), () -> members.find(by.tenantId(), userId));
        };
    run.ifChanged(
        "membership",
        key,
        label,
        entry,
        new Target<>(
            Shapes.MEMBERSHIP,
            () ->
                stored
                    .get()
                    .filter(Member::hasJoined)
                    .map(
                        old ->
                            new Entry.Belonging(
                                wanted.tenant(),
                                old.access().roles(),
                                old.access().attributes(),
                                old.status(),
                                List.of())),
            merged -> admit(by, userId, merged, stored.get())));
    for (Entry<Profile> profile : wanted.profiles()) {
      String profileKey = profile.value().key();
      run.ifChanged(
          "profile",
          key + "/" + profileKey,
          profileKey + " of " + label,
          profile,
          new Target<>(
              Shapes.PROFILE,
              () -> stored.get().flatMap(member -> profile(member, profileKey)),
              merged ->
                  members.change(
                      by,
                      userId,
                      member ->
                          member.with(
                              member
                                  .access()
                                  .with(keepingStatus(merged, profile.fields(), member))))));
    }
  }

  private void admit(Authority by, UUID userId, Entry.Belonging wanted, Optional<Member> before) {
    String status =
        Optional.ofNullable(wanted.status())
            .or(() -> before.map(Member::status))
            .orElse(Member.ACTIVE);
    members.admit(
        by,
        accounts.lock(userId).orElseThrow(),
        member ->
            member
                .with(status)
                .with(
                    new MemberAccess(
                        wanted.roles(), wanted.attributes(), member.access().profiles())));
  }

  private static Optional<Profile> profile(Member member, String key) {
    return member.access().profiles().stream().filter(old -> old.key().equals(key)).findFirst();
  }

  private static Profile keepingStatus(Profile wanted, Fields given, Member member) {
    return profile(member, wanted.key())
        .filter(old -> !given.has("status"))
        .map(old -> new Profile(wanted.key(), wanted.name(), wanted.roles(), old.status()))
        .orElse(wanted);
  }
}
