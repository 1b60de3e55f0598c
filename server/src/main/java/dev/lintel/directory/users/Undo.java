package dev.lintel.directory.users;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * What the link in a warning does: it signs an intruder out, and takes away whatever would let them
 * back in.
 */
@Service
public final class Undo {
  /**
   * An intruder may have added a passkey or a link just before the first change that the owner
   * heard of.
   */
  private static final Duration EARLIER = Duration.ofDays(1);

  /**
   * What undoing would do, for the page that asks.
   *
   * @param restored the person with their earlier addresses, if those come back
   */
  public record Plan(
      Account account,
      @Nullable Person restored,
      List<Passkeys.Passkey> passkeys,
      List<Identities.Link> links,
      boolean removesAuthenticator,
      boolean keepsAuthenticator) {
    /** The person as the recipient of the link knows them. */
    public Person person() {
      return requireNonNullElse(restored, account.person());
    }
  }

  private final UndoLinks links;
  private final Accounts accounts;
  private final Passwords passwords;
  private final Passkeys passkeys;
  private final Identities identities;
  private final Database database;
  private final Audit audit;

  Undo(
      UndoLinks links,
      Accounts accounts,
      Passwords passwords,
      Passkeys passkeys,
      Identities identities,
      Database database,
      Audit audit) {
    this.links = links;
    this.accounts = accounts;
    this.passwords = passwords;
    this.passkeys = passkeys;
    this.identities = identities;
    this.database = database;
    this.audit = audit;
  }

  public Optional<Plan> plan(String token) {
    return links.find(token).flatMap(link -> plan(link, suspect(link)));
  }

  /** Empty if the link no longer works. */
  public Optional<Plan> undo(String token) {
    return database.transaction(
        () -> {
          // Read again under the account's lock, so that of two links one comes wholly first.
          UndoLinks.Change link =
              links
                  .find(token)
                  .flatMap(first -> accounts.lock(first.userId()))
                  .flatMap(locked -> links.find(token))
                  .orElse(null);
          if (link == null) {
            return Optional.empty();
          }
          List<UndoLinks.Change> suspect = suspect(link);
          Optional<Plan> plan = plan(link, suspect);
          plan.ifPresent(
              found -> {
                // Later links may have gone to the intruder, who could undo the undoing.
                links.delete(
                    suspect.stream()
                        .filter(
                            change ->
                                !(found.keepsAuthenticator()
                                    && addedAuthenticator(change)
                                    && change.sentTo().equals(link.sentTo()))));
                apply(found);
              });
          return plan;
        });
  }

  /**
   * All since the earliest change that the link's reader was told of, since later ones may be
   * decoys.
   */
  private List<UndoLinks.Change> suspect(UndoLinks.Change link) {
    return links.of(link.userId()).stream()
        .dropWhile(change -> !change.sentTo().equals(link.sentTo()))
        .toList();
  }

  private Optional<Plan> plan(UndoLinks.Change link, List<UndoLinks.Change> suspect) {
    Account account = accounts.find(link.userId()).orElseThrow();

    Person restored =
        suspect.stream()
            .filter(change -> change.action() == null && change.sentTo().equals(link.sentTo()))
            .findFirst()
            .map(change -> restore(account, change))
            .orElse(null);
    boolean possible =
        restored == null ? isOwn(link.sentTo(), account) : isFree(link.sentTo(), account);
    if (suspect.isEmpty() || account.isDeleted() || !possible) {
      return Optional.empty();
    }
    Instant since = suspect.get(0).at().minus(EARLIER);
    boolean hasAuthenticator = accounts.factors(account.id()).authenticator();
    // An authenticator app from before the change stays. It lets no one in by itself, and access
    // to the mailbox must not be enough to remove it.
    boolean recent =
        suspect.stream().anyMatch(change -> change.id() >= link.id() && addedAuthenticator(change));
    return Optional.of(
        new Plan(
            account,
            restored,
            passkeys.of(account.id()).stream()
                .filter(passkey -> !passkey.createdAt().isBefore(since))
                .toList(),
            identities.of(account.id()).stream()
                .filter(identity -> !identity.createdAt().isBefore(since))
                .toList(),
            hasAuthenticator && recent,
            hasAuthenticator && !recent));
  }

  /**
   * Restores the earlier address and number, but leaves out one that another account has by now.
   * Otherwise an intruder could block the undo by giving it to another account.
   */
  private Person restore(Account account, UndoLinks.Change change) {
    String email = isFree(change.email(), account) ? change.email() : null;
    String phone = isFree(change.phone(), account) ? change.phone() : null;
    return account
        .person()
        .withContacts(email, email != null && change.emailProved(), phone, phone != null);
  }

  private void apply(Plan plan) {
    UUID userId = plan.account().id();
    Actor owner = Actor.user(userId);
    if (plan.restored() != null) {
      accounts.update(userId, person -> plan.person(), owner);
    }
    database.update(
        "delete from passkeys where id = any(?::text[])",
        plan.passkeys().stream().map(Passkeys.Passkey::id).toList());
    database.update(
        "delete from identities where id = any(?::uuid[])",
        plan.links().stream().map(Identities.Link::id).toList());
    database.update(
        "delete from authenticators where user_id = ? and ?", userId, plan.removesAuthenticator());
    database.update("delete from recovery_codes where user_id = ?", userId);
    passwords.revoke(userId, owner);
    audit.record(
        Event.of("contact.restored", owner, "user", userId)
            .with("passkeys_removed", plan.passkeys().size())
            .with("links_removed", plan.links().size())
            .with("authenticator_removed", plan.removesAuthenticator()));
  }

  private static boolean addedAuthenticator(UndoLinks.Change change) {
    return "authenticator.added".equals(change.action());
  }

  private boolean isOwn(String address, Account account) {
    return accounts
        .findByAddress(address)
        .filter(holder -> holder.id().equals(account.id()))
        .isPresent();
  }

  private boolean isFree(@Nullable String address, Account account) {
    return address == null || accounts.findByAddress(address).isEmpty() || isOwn(address, account);
  }
}
