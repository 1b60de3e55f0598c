package dev.lintel.authn.steps;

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
  public StepResult check(SignInAttempt attempt) {
    Login login = attempt.login().orElseThrow();
    if (attempt.isForWholeAccount() && login.isConfined()) {
      return SignInReason.CONFINED.ask();
    }
    Long maxAge = attempt.parameters().maxAge();
    // An app's person is asked once. If they come the same way again, it is for /me to refuse.
    boolean managesAccount =
        attempt.isForAccount()
            ? !attempt.isForConsole()
            : attempt.parameters().scopes().contains(Scopes.ACCOUNT) && !attempt.isProved();
    return managesAccount
            && maxAge != null
            && maxAge <= freshness.window().toSeconds()
            && freshness.isTimeAssumed(login)
        ? SignInReason.TIME_ASSUMED.ask()
        : new StepResult.Pass(attempt);
  }
}
