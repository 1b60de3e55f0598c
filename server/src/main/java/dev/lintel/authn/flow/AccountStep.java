package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Login;
import dev.lintel.directory.clients.Scopes;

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
    Long maxAge = visit.wishes().maxAge();
    // An app's person is asked once. If they come the same way again, it is for /me to refuse.
    boolean managesAccount =
        visit.isForAccount()
            ? !visit.isForConsole()
            : visit.wishes().scopes().contains(Scopes.ACCOUNT) && !visit.isProved();
    return managesAccount
            && maxAge != null
            && maxAge <= freshness.window().toSeconds()
            && freshness.isTimeAssumed(login)
        ? SignInReason.TIME_ASSUMED.ask()
        : new Verdict.Pass(visit);
  }
}
