package dev.lintel.manifest;

import dev.lintel.accounts.Account;
import dev.lintel.accounts.Accounts;
import dev.lintel.accounts.Attributes;
import dev.lintel.accounts.Passwords;
import dev.lintel.accounts.Person;
import dev.lintel.events.Actor;
import dev.lintel.platform.Fields;
import dev.lintel.tenants.Memberships;
import dev.lintel.tenants.Profile;
import dev.lintel.tenants.Tenants;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Applies a manifest's people, with their memberships and profiles. */
@Component
final class UserEntries {
  private final Accounts accounts;
  private final Passwords passwords;
  private final Tenants tenants;
  private final Memberships memberships;
  private final Ledger ledger;
  private final Attributes attributes;

  UserEntries(
      Accounts accounts,
      Passwords passwords,
      Tenants tenants,
      Memberships memberships,
      Ledger ledger,
      Attributes attributes) {
    this.attributes = attributes;
    this.accounts = accounts;
    this.passwords = passwords;
    this.tenants = tenants;
    this.memberships = memberships;
    this.ledger = ledger;
  }

  /**
   * Refuses to adopt: whoever registered an address first would get the roles meant for its owner.
   */
  void checkOwnership(List<Entry<Entry.User>> users) {
    Map<UUID, Fields> claimed = new HashMap<>();
    for (Entry<Entry.User> user : users) {
      Person person = user.value().person();
      List<UUID> own = ledger.accountsOf(person);
      if (own.size() > 1) {
        user.fields().reject("username", "belongs to another account than this email does");
      } else if (own.size() == 1 && claimed.putIfAbsent(own.get(0), user.fields()) != null) {
        int other = claimed.get(own.get(0)).line("email");
        user.fields().reject("email", "or username is of the same account as line " + other);
      }
      String phone = person.phoneNumberVerified() ? person.phoneNumber() : null;
      if (phone != null
          && accounts.findByAddress(phone).filter(found -> !own.contains(found.id())).isPresent()
          && (own.isEmpty() || ledger.differs("user", own.get(0).toString(), content(user)))) {
        user.fields().reject("phone_number", "is another account's, and signs in there");
      }
      for (String name : person.signInNames()) {
        if (accounts.findByName(name).filter(found -> !own.contains(found.id())).isPresent()
            && (own.isEmpty() || ledger.differs("user", own.get(0).toString(), content(user)))) {
          user.fields()
              .reject(
                  name.equals(person.email()) ? "email" : "username",
                  "\"" + name + "\" belongs to an account that this entry did not create");
        }
      }
    }
  }

  void apply(Entry<Entry.User> entry, Map<String, String> values, Run run) {
    Entry.User user = entry.value();
    Optional<UUID> own = ledger.accountsOf(user.person()).stream().findFirst();
    if (own.flatMap(accounts::find).filter(Account::isDeleted).isPresent()) {
      // Its person has deleted it, and no restart may bring it back.
      return;
    }
    UUID id = own.orElseGet(UUID::randomUUID);
    String name = user.person().signInNames().get(0);
    run.ifChanged(
        "user",
        id.toString(),
        name,
        content(entry),
        () -> {
          accounts.save(id, user.person(), user.status(), Actor.MANIFEST);
          user.validUntil().ifPresent(time -> accounts.limit(id, time, Actor.MANIFEST));
          attributes.set(id, values, Actor.MANIFEST);
          ledger.rememberAccount(id, user.person());
          if (own.isEmpty()) {
            user.password().ifPresent(password -> passwords.setFirst(id, password));
          }
        });
    user.memberships().forEach(member -> apply(id, name, member, run));
  }

  /** Each has its own digest, so that a new surname does not undo a changed membership. */
  private void apply(UUID userId, String name, Entry<Entry.Member> entry, Run run) {
    Entry.Member member = entry.value();
    UUID tenantId = tenants.load(member.tenant()).orElseThrow().id();
    String key = tenantId + "/" + userId;
    String label = name + " in " + member.tenant();
    run.ifChanged(
        "membership",
        key,
        label,
        entry.fields().content(),
        () -> memberships.save(tenantId, userId, member.roles(), member.status(), Actor.MANIFEST));
    for (Entry<Entry.Capacity> capacity : member.profiles()) {
      Profile profile = capacity.value().profile();
      String status = capacity.value().status();
      run.ifChanged(
          "profile",
          key + "/" + profile.key(),
          profile.key() + " of " + label,
          capacity.fields().content(),
          () -> memberships.saveProfile(tenantId, userId, profile, status, Actor.MANIFEST));
    }
  }

  private static String content(Entry<Entry.User> user) {
    return user.fields().content("password", "password_hash");
  }
}
