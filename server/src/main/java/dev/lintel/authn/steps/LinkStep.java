package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Accounts;

/**
 * Is the account with this address or insurance number yours? No one passes while a link is
 * pending. That proof is for the account and lets no one in, so no client's or tenant's policy has
 * a say in it.
 */
final class LinkStep implements Step {
  private final Accounts accounts;
  private final Freshness freshness;

  LinkStep(Accounts accounts, Freshness freshness) {
    this.accounts = accounts;
    this.freshness = freshness;
  }

  @Override
  public StepResult check(SignInAttempt attempt) {
    Login login = attempt.login().orElseThrow();
    if (attempt.answer(PendingLink.NAME) == null) {
      return new StepResult.Pass(attempt);
    }
    if (!attempt.isProved()) {
      return new StepResult.Ask(Page.of("signin"), "login_required");
    } else if (freshness.mayAddFactor(login)) {
      return StrengthStep.askForSecondFactor(accounts.factors(login.userId()));
    }
    return (login.isConfined()
            ? SignInReason.CONFINED
            : freshness.isTimeAssumed(login) ? SignInReason.TIME_ASSUMED : SignInReason.OLD)
        .ask();
  }
}
