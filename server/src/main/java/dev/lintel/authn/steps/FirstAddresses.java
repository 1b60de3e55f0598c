package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Names;
import dev.lintel.provisioning.invitations.Offers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/**
 * Gives an account that came from a provider its first email address, once the person has proved
 * it. Otherwise that proof would make them a second account.
 */
@Service
public final class FirstAddresses {
  private final Accounts accounts;
  private final Identities identities;
  private final ConfinedAccounts confined;
  private final Freshness freshness;
  private final Offers offers;

  FirstAddresses(
      Accounts accounts,
      Identities identities,
      ConfinedAccounts confined,
      Freshness freshness,
      Offers offers) {
    this.accounts = accounts;
    this.identities = identities;
    this.confined = confined;
    this.freshness = freshness;
    this.offers = offers;
  }

  /**
   * For an address that the person has said is for this account. A fresh sign-in may choose any.
   */
  public boolean mayTake(Login login, String address) {
    return isAwaited(login, address) || (hasNone(login) && freshness.isEnough(login));
  }

  /** One that a provider gave for the account, and for which a tenant is waiting. */
  public Optional<String> invited(Login login) {
    return awaited(login).stream().filter(offers::exist).findFirst();
  }

  public boolean isAwaited(Login login, String address) {
    return awaited(login).stream().anyMatch(asserted -> Names.same(asserted, address));
  }

  /**
   * What the account's providers have given as its address, if it has none and this sign-in may
   * give it one. An address is a way out of a confined session, so there it is only for someone who
   * could just as well make a new account with it.
   */
  private List<String> awaited(Login login) {
    if (!hasNone(login)
        || (!login.hasTwoFactors() && freshness.needsTwoFactors(login.userId()))
        || (login.isConfined() && !confined.isEmpty(login.userId(), login.confinement()))) {
      return List.of();
    }
    return identities.of(login.userId()).stream()
        .flatMap(link -> Stream.ofNullable(link.email()))
        .filter(address -> !login.isConfined() || offers.exist(address))
        .toList();
  }

  private boolean hasNone(Login login) {
    return accounts.find(login.userId()).orElseThrow().person().email() == null;
  }
}
