package dev.lintel.ui.selfservice;

import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.ConfinedAccounts;
import dev.lintel.authn.steps.Freshness;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import java.util.Map;
import org.springframework.stereotype.Component;

/** For the routes where a token alone is not enough. */
@Component
final class FreshCallers {
  private final Accounts accounts;
  private final Freshness freshness;
  private final ConfinedAccounts confined;

  FreshCallers(Accounts accounts, Freshness freshness, ConfinedAccounts confined) {
    this.accounts = accounts;
    this.freshness = freshness;
    this.confined = confined;
  }

  /** For changing how the account is secured. */
  Account account(Caller caller) {
    caller.self().confinement().requireNone();
    return fresh(caller);
  }

  /** For export and deletion. */
  Account wholeAccount(Caller caller) {
    requireWholeAccount(caller);
    return fresh(caller);
  }

  void requireWholeAccount(Caller caller) {
    if (!confined.speaksForAll(caller.self().userId(), caller.self().confinement())) {
      throw Confinement.refusal();
    }
  }

  /** The challenge tells the app what to ask for in a new authorization request (RFC 9470). */
  private Account fresh(Caller caller) {
    Caller.Self self = caller.self();
    if (!freshness.isEnough(self)) {
      String challenge =
          "Bearer error=\"insufficient_user_authentication\", max_age=\"%d\", acr_values=\"%s\""
              .formatted(
                  freshness.window().toSeconds(),
                  freshness.needsTwoFactors(self.userId()) ? Login.TWO_FACTORS : Login.ONE_FACTOR);
      throw new Problem(
          401,
          "insufficient_user_authentication",
          "This needs a fresh sign-in at the account's strongest level.",
          Map.of("WWW-Authenticate", challenge));
    }
    return accounts.find(self.userId()).orElseThrow();
  }
}
