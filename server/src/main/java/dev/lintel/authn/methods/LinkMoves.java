package dev.lintel.authn.methods;

import dev.lintel.authn.steps.ConfinedAccounts;
import dev.lintel.authn.steps.PendingLink;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Identity;
import dev.lintel.federation.broker.AccountMatching;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Providers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Service;

/**
 * The way out for someone with two accounts: one that they are signed in to, and one that a
 * provider made and that has nothing but its link. The link moves, and that account is deleted.
 */
@Service
public final class LinkMoves {
  private static final String PURPOSE = "link move";

  /**
   * One that the person has been offered.
   *
   * @param tenants the names of those that the other account would leave
   */
  public record Move(
      Identity identity,
      String providerName,
      UUID from,
      UUID to,
      List<String> tenants,
      Instant until) {}

  private final Identities identities;
  private final Accounts accounts;
  private final ConfinedAccounts confined;
  private final Providers providers;
  private final AccountMatching accountMatching;
  private final Memberships memberships;
  private final AccountDeletions deletions;
  private final SealedForms forms;
  private final Issuer issuer;
  private final Clock clock;

  LinkMoves(
      Identities identities,
      Accounts accounts,
      ConfinedAccounts confined,
      Providers providers,
      AccountMatching accountMatching,
      Memberships memberships,
      AccountDeletions deletions,
      SealedForms forms,
      Issuer issuer,
      Clock clock) {
    this.identities = identities;
    this.accounts = accounts;
    this.confined = confined;
    this.providers = providers;
    this.accountMatching = accountMatching;
    this.memberships = memberships;
    this.deletions = deletions;
    this.forms = forms;
    this.issuer = issuer;
    this.clock = clock;
  }

  public Optional<Move> open(HttpServletRequest request, String sealed, UUID userId) {
    return forms
        .open(request, PURPOSE, sealed, Move.class)
        .filter(SealedForms.Opened::sameBrowser)
        .map(SealedForms.Opened::state)
        .filter(
            move ->
                move.to().equals(userId)
                    && clock.instant().isBefore(move.until())
                    && isBare(move.from(), move.identity()));
  }

  /**
   * Must run in a transaction. Refuses if the other account has changed, or is a tenant's last
   * owner.
   */
  public void apply(Move move) {
    if (!identities.holder(move.identity()).equals(Optional.of(move.from()))
        || accounts.lock(move.from()).isEmpty()
        || !isBare(move.from(), move.identity())) {
      throw Problem.conflict("provider_taken", "The other account has changed.");
    }
    deletions.close(move.from(), Actor.user(move.from()));
    if (!identities.link(move.to(), move.identity())) {
      throw Problem.conflict("provider_taken", "This account has too many links.");
    }
  }

  /** The address of the page that offers the move, if the identity is that of such an account. */
  Optional<String> offer(
      HttpServletRequest request, HttpServletResponse response, UUID userId, Assertion assertion) {
    Identity identity = assertion.identity();
    return identities
        .holder(identity)
        .filter(
            holder ->
                !holder.equals(userId)
                    && !assertion.guest()
                    && isBare(holder, identity)
                    && !accountMatching.isOfAnotherInsured(userId, assertion))
        .map(
            holder ->
                new Move(
                    identity,
                    assertion.mapping().provider().name(),
                    holder,
                    userId,
                    memberships.activeFor(holder, null, confinement(identity)).stream()
                        .map(membership -> membership.tenant().name())
                        .toList(),
                    clock.instant().plus(PendingLink.LIFETIME)))
        .map(
            move ->
                issuer.resolve(
                    Routes.ACCOUNT
                        + "/providers?failed=taken&move="
                        + forms.seal(request, response, PURPOSE, move)));
  }

  /** A disabled one stays, or moving its link would be a way round that. */
  private boolean isBare(UUID userId, Identity identity) {
    Account account = accounts.find(userId).orElseThrow();
    return account.isActive(clock.instant())
        && account.person().signInNames().isEmpty()
        && !accounts.factors(userId).any()
        && confined.hasOnlyOneLink(userId, confinement(identity));
  }

  private Confinement confinement(Identity identity) {
    return providers.confinements().apply(new LoginMethod(identity.provider()));
  }
}
