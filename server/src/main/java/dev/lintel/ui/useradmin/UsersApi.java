package dev.lintel.ui.useradmin;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.authn.sessions.SignedIn;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.members.MemberAccess;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Directory;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.ImportedAccounts;
import dev.lintel.directory.users.Lockouts;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Person;
import dev.lintel.provisioning.accounts.UserChanges;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ObjectNode;

/** Accounts in the API. No administrator ever sees or sets a password. */
@RestController
@RequestMapping(Routes.API + "/users")
final class UsersApi {
  /** In a list it has no attributes, memberships or identities. */
  record User(
      UUID id,
      @JsonUnwrapped Person person,
      String status,
      @Nullable Instant validUntil,
      boolean locked,
      Instant updatedAt,
      @Nullable Map<String, Object> attributes,
      @Nullable List<Belonging> memberships,
      @Nullable List<Identities.Link> identities) {}

  record Belonging(String tenant, String status, @JsonUnwrapped MemberAccess access) {}

  record NewUser(
      UserChanges.Entry entry,
      Optional<String> passwordHash,
      List<UserChanges.NewMembership> memberships) {}

  private final UserChanges changes;
  private final Accounts accounts;
  private final Attributes attributes;
  private final Lockouts lockouts;
  private final AccountDeletions deletions;
  private final Members members;
  private final Memberships memberships;
  private final Tenants tenants;
  private final SignedIn signedIn;
  private final Identities identities;
  private final Directory directory;

  UsersApi(
      UserChanges changes,
      Accounts accounts,
      Attributes attributes,
      Lockouts lockouts,
      AccountDeletions deletions,
      Members members,
      Memberships memberships,
      Tenants tenants,
      SignedIn signedIn,
      Identities identities,
      Directory directory) {
    this.directory = directory;
    this.identities = identities;
    this.changes = changes;
    this.accounts = accounts;
    this.attributes = attributes;
    this.lockouts = lockouts;
    this.deletions = deletions;
    this.members = members;
    this.memberships = memberships;
    this.tenants = tenants;
    this.signedIn = signedIn;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<User> list(Query<Directory.Filter> query, Paging paging) {
    return paging.page(
        directory.search(query.read(), paging.afterId(), paging.rowsNeeded()).stream()
            .map(account -> user(account, null, null)),
        User::id);
  }

  @PostMapping
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<User> create(Caller caller, Body<NewUser> body) {
    NewUser request = body.read();
    return Answers.created(
        read(
            changes
                .create(
                    request.entry(), request.passwordHash(), request.memberships(), caller.actor())
                .toString()));
  }

  @GetMapping("/{id}")
  @Allowed(Who.PLATFORM_STAFF)
  User read(@PathVariable String id) {
    Account account = directory.named(id);
    return user(
        account,
        attributes.shown(account.id()),
        memberships.tenantsOf(account.id()).stream()
            .flatMap(
                tenantId ->
                    members
                        .find(tenantId, account.id())
                        .map(
                            member ->
                                new Belonging(
                                    tenants.get(tenantId).slug(), member.status(), member.access()))
                        .stream())
            .toList());
  }

  @PatchMapping("/{id}")
  @Allowed(Who.PLATFORM_ADMIN)
  User change(Caller caller, @PathVariable String id, Patch<UserChanges.Entry> body) {
    changes.change(
        directory.named(id).id(), before -> patched(before, body.json()), caller.actor());
    return read(id);
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> delete(Caller caller, @PathVariable String id) {
    deletions.close(
        Formats.id(id).flatMap(accounts::find).orElseThrow(() -> Problem.notFound("user")).id(),
        caller.actor());
    return Answers.done();
  }

  /** For one that an intruder has left behind. */
  @DeleteMapping("/{id}/identities/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> unlink(Caller caller, @PathVariable String id, @PathVariable String key) {
    changes.unlink(directory.named(id).id(), key, caller.actor());
    return Answers.done();
  }

  @GetMapping("/{id}/sessions")
  @Allowed(Who.PLATFORM_STAFF)
  Listing<SignedIn.Device> sessions(@PathVariable String id, Paging paging) {
    return paging.sorted(
        signedIn.devices(directory.named(id).id()).stream(), device -> device.id().toString());
  }

  private UserChanges.Entry patched(Account before, JsonBody patch) {
    ObjectNode stored = Json.tree(before.person()).putPOJO("valid_until", before.validUntil());
    // A new address or number does not inherit the verification of the old one.
    for (String contact : List.of("email", "phone_number")) {
      if (patch.object().has(contact)
          && !Names.same(
              patch.object().path(contact).asString(""), stored.path(contact).asString(""))) {
        stored.remove(contact + "_verified");
      }
    }
    JsonBody change =
        patch.withNullsAs(Map.of("attributes", Attributes.removing(attributes.declared())));
    return change.over(stored).read(fields -> readEntry(fields, before.person()::hasEmail));
  }

  NewUser readNewUser(Fields fields) {
    List<UserChanges.NewMembership> joining =
        fields.parts("memberships", 100, UserChanges.NewMembership::read);
    fields.requireDistinct("memberships", joining.stream().map(UserChanges.NewMembership::tenant));
    return new NewUser(
        readEntry(fields),
        fields.optional("password_hash", ImportedAccounts::checkedHash),
        joining);
  }

  UserChanges.Entry readEntry(Fields fields) {
    return readEntry(fields, address -> false);
  }

  private UserChanges.Entry readEntry(Fields fields, Predicate<String> storedAddress) {
    return new UserChanges.Entry(
        Person.read(fields, storedAddress),
        fields.optional("status", Account.STATUS),
        fields
            .optional(
                "valid_until",
                text ->
                    text.isEmpty() ? Optional.<Instant>empty() : Optional.of(Formats.time(text)))
            .flatMap(Function.identity()),
        fields.object("attributes", this::readAttributes).orElse(Map.of()));
  }

  private User user(
      Account account, @Nullable Map<String, Object> values, @Nullable List<Belonging> belongings) {
    return new User(
        account.id(),
        account.person(),
        account.status(),
        account.validUntil(),
        lockouts.isLocked(account.id()),
        account.updatedAt(),
        values,
        belongings,
        values == null ? null : identities.of(account.id()));
  }

  private Map<String, String> readAttributes(Fields fields) {
    fields.keysVary();
    return Attributes.read(fields, attributes.declared());
  }
}
