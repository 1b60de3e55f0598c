package dev.lintel.federation.broker;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Identity;
import dev.lintel.directory.users.Lockouts;
import dev.lintel.directory.users.Names;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.UpstreamFailure;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Finds or makes the account of someone whom a provider has vouched for. Must run in a transaction.
 */
@Service
public final class AccountMatching {
  /**
   * If it {@code needsLinking}, only its address matches, and the person must sign in to it first.
   */
  public record Match(UUID userId, boolean needsLinking) {
    /** For callers that can show no page: fails if the identity must be linked first. */
    public UUID linkedUserId() {
      if (needsLinking) {
        throw new UpstreamFailure("no_account", "The identity must be linked first");
      }
      return userId;
    }
  }

  private final Identities identities;
  private final Accounts accounts;
  private final Attributes attributes;
  private final Lockouts lockouts;
  private final Clock clock;
  private final Memberships memberships;

  AccountMatching(
      Identities identities,
      Accounts accounts,
      Attributes attributes,
      Lockouts lockouts,
      Clock clock,
      Memberships memberships) {
    this.identities = identities;
    this.accounts = accounts;
    this.attributes = attributes;
    this.lockouts = lockouts;
    this.clock = clock;
    this.memberships = memberships;
  }

  /** {@code signedIn} is whose session the browser has, if any. */
  public Match of(Assertion assertion, @Nullable UUID signedIn) {
    if (assertion.guest()) {
      return new Match(usable(guest(assertion)), false);
    }
    Identity identity = assertion.identity();
    Optional<UUID> linked = identities.holder(identity);
    Provider provider = assertion.mapping().provider();
    boolean confined = provider.confinement().isConfined();
    // What a confined entry has linked by itself, another entry for the same issuer must not build
    // on.
    Optional<Account> sameAddress =
        (linked.isEmpty()
                ? withAddress(assertion, signedIn)
                : linked.filter(
                    holder ->
                        identities
                            .confinedTo(identity)
                            .filter(key -> !confined || !key.equals(provider.key()))
                            .isPresent()))
            .flatMap(accounts::lock);
    if (sameAddress.isPresent() && !linksByItself(assertion, sameAddress.get())) {
      return new Match(sameAddress.get().id(), true);
    }
    UUID userId =
        usable(linked.or(() -> sameAddress.map(Account::id)).orElseGet(() -> create(assertion)));
    // Unlinking takes the account's lock, which is ours only since the line above.
    if (linked.isPresent() && identities.holder(identity).isEmpty()) {
      throw UpstreamFailure.down("The identity has just been unlinked");
    }
    keepLink(userId, assertion);
    if (linked.isEmpty() && confined && assertion.address() == Assertion.Address.AUTHORITATIVE) {
      identities.confine(
          identity,
          sameAddress.isPresent()
              && memberships.activeFor(userId, null, provider.confinement()).isEmpty());
    }
    takeAttributes(userId, assertion);
    return new Match(userId, false);
  }

  /**
   * For an insurer's identity that no account has, the account with its insurance number. Fails if
   * that is disabled, since a new account would be a way round that.
   */
  public Optional<UUID> withInsuranceNumber(Assertion assertion) {
    Provider provider = assertion.mapping().provider();
    return assertion
        .mapping()
        .insurance()
        .filter(
            insurance ->
                provider.settings().hasInsurers()
                    && !assertion.guest()
                    && identities.holder(assertion.identity()).isEmpty())
        .flatMap(insurance -> identities.latestHolder(provider.key(), insurance))
        .map(this::usable);
  }

  /** For someone who is signed in and asks for it. */
  public void link(UUID userId, Assertion assertion) {
    keepLink(userId, assertion);
    identities.confirm(assertion.identity());
    takeAttributes(userId, assertion);
  }

  /**
   * An unverified address counts only beside a sign-in to its account, since it would tell anyone
   * which addresses have one.
   */
  private Optional<UUID> withAddress(Assertion assertion, @Nullable UUID signedIn) {
    return Optional.ofNullable(assertion.identity().email())
        .flatMap(accounts::findByAddress)
        .map(Account::id)
        .filter(
            id ->
                assertion.address() != Assertion.Address.UNVERIFIED
                    || (id.equals(signedIn) && !assertion.mapping().provider().isGesundheitsId()));
  }

  private void keepLink(UUID userId, Assertion assertion) {
    if (assertion.guest()) {
      throw new UpstreamFailure("guest", "A guest's subject is random, and cannot be linked");
    } else if (identities.holder(assertion.identity()).isEmpty()
        && isOfAnotherInsured(userId, assertion)) {
      throw new UpstreamFailure("other_person", "The account has another insurance number");
    } else if (!identities.link(userId, assertion.identity())) {
      throw new UpstreamFailure(
          "taken", "The identity is another account's, or this one has too many");
    }
    identities.refresh(assertion.identity(), assertion.mapping().insurance().orElse(null));
  }

  /**
   * They are the whole account's, so a confined provider sets them only for someone who is in no
   * other tenant.
   */
  private void takeAttributes(UUID userId, Assertion assertion) {
    Map<String, String> values = assertion.mapping().attributes(attributes.declared());
    Confinement confinement = assertion.mapping().provider().confinement();
    if (values.isEmpty()
        || (confinement.isConfined()
            && (identities.isOutsider(userId)
                || !memberships.activeFor(userId, null).stream()
                    .allMatch(each -> confinement.covers(each.tenant().slug()))))) {
      return;
    }
    Map<String, Object> stored =
        attributes.released(userId, attribute -> values.containsKey(attribute.key()));
    values
        .entrySet()
        .removeIf(
            value ->
                value.getValue().equals(Attribute.asText(stored.getOrDefault(value.getKey(), ""))));
    attributes.set(userId, values, Actor.user(userId));
  }

  /** An account has one number, or an app could be given a relative's. */
  public boolean isOfAnotherInsured(UUID userId, Assertion assertion) {
    return assertion
        .mapping()
        .insurance()
        .flatMap(
            brought ->
                identities
                    .insurance(userId)
                    .filter(own -> !own.insuranceNumber().equals(brought.insuranceNumber())))
        .isPresent();
  }

  private static boolean linksByItself(Assertion assertion, Account account) {
    return assertion.address() == Assertion.Address.AUTHORITATIVE
        && account.person().emailVerified()
        && account.person().platformRole() == null
        && account.person().hasEmail(requireNonNull(assertion.identity().email()));
  }

  /**
   * An address that is not proved stays with the identity, where it blocks no one and collects
   * nothing.
   */
  private UUID create(Assertion assertion) {
    if (!assertion.mapping().provider().createAccounts()) {
      throw new UpstreamFailure(
          "no_account", "No account has this identity, and the entry makes none");
    }
    boolean proved = assertion.address().compareTo(Assertion.Address.PROVED) >= 0;
    Details details = assertion.mapping().details();
    UUID id =
        proved
            ? accounts
                .register(Names.key(requireNonNull(assertion.identity().email())), details)
                .orElseThrow(() -> UpstreamFailure.down("The address has just been registered"))
            : accounts.registerWithoutAddress(details, assertion.identity().email());
    identities.linkFirst(id, assertion.identity());
    return id;
  }

  /** A_23197-01: a guest has a new subject each time, so none ever gets an account. */
  private UUID guest(Assertion assertion) {
    Provider provider = assertion.mapping().provider();
    return assertion
        .mapping()
        .insurance()
        .filter(insurance -> provider.settings().matchesGuests())
        .flatMap(insurance -> identities.holder(provider.key(), insurance))
        .orElseThrow(
            () ->
                new UpstreamFailure(
                    "guest",
                    "Guests are refused, or no one account has this guest's insurance number"));
  }

  private UUID usable(UUID userId) {
    if (!accounts.lock(userId).orElseThrow().isActive(clock.instant())
        || lockouts.isLocked(userId)) {
      throw new UpstreamFailure("disabled", "The account " + userId + " is disabled or locked");
    }
    return userId;
  }
}
