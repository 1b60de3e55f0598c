package dev.lintel.signin;

import dev.lintel.clients.Scopes;
import dev.lintel.sessions.Login;

/**
 * Is this sign-in good enough for managing the account? Asked for its pages, and for an app that
 * wants a fresh token for {@code /me}.
 */
final class AccountStep implements Step {
  private final Freshness freshness;

  AccountStep(Freshness freshness) {
    this.freshness = freshness;
  }

  @Override
  public Verdict check(Visit visit) {
    Login login = visit.login().orElseThrow();
    if (visit.isForWholeAccount() && login.isConfined()) {
      return SignInReason.CONFINED.ask();
    }
    boolean managesAccount =
        visit.isForAccount()
            ? !visit.isForConsole()
            : visit.wishes().scopes().contains(Scopes.ACCOUNT);
    return managesAccount && visit.wishes().maxAge() != null && freshness.isTimeAssumed(login)
        ? SignInReason.TIME_ASSUMED.ask()
        : new Verdict.Pass(visit);
  }
}
