package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Factors;
import dev.lintel.directory.users.RecoveryCodes;
import java.util.List;

/**
 * Was the way in good enough? It stands in the list twice: once the tenant is known, it has a say
 * too. It asks for only what is missing.
 */
public final class StrengthStep implements Step {
  /** Its answer holds new recovery codes until the person has seen them. */
  public static final String RECOVERY_CODES = "recovery-codes";

  /** Its answer is the id of someone who is signing in again, to set up a second factor. */
  public static final String ENROLLING = "enrolling";

  private final Accounts accounts;
  private final Methods methods;
  private final Freshness freshness;
  private final StaffRule staff;
  private final RecoveryCodes recoveryCodes;

  StrengthStep(
      Accounts accounts,
      Methods methods,
      Freshness freshness,
      StaffRule staff,
      RecoveryCodes recoveryCodes) {
    this.staff = staff;
    this.accounts = accounts;
    this.methods = methods;
    this.freshness = freshness;
    this.recoveryCodes = recoveryCodes;
  }

  @Override
  public StepResult check(SignInAttempt attempt) {
    Login login = attempt.login().orElseThrow();
    String issued = attempt.answer(RECOVERY_CODES);
    // After the back button they may have been replaced, and must not be saved in place of the new
    // ones.
    List<String> codes =
        issued != null && freshness.maySeeRecoveryCodes(login)
            ? recoveryCodes.unused(login.userId(), List.copyOf(Formats.words(issued)))
            : List.of();
    if (!codes.isEmpty()) {
      return new StepResult.Ask(
          Page.of("recovery-codes").with("codes", codes), "interaction_required");
    }

    // Like the proof for a link, this sign-in is for the account, and need not be one that is
    // allowed here.
    if (login.userId().toString().equals(attempt.answer(ENROLLING))
        && !freshness.needsTwoFactors(login.userId())
        && freshness.mayAddFactor(login)
        && !login.hasTwoFactors()) {
      return askToSetUp();
    }
    if (!methods.isAllowed(login, attempt)) {
      return methods.own(attempt).isEmpty() && methods.providers(attempt).isEmpty()
          ? StepResult.deny("No way to sign in is allowed by both client and tenant.")
          : SignInReason.METHOD.ask();
    }
    if (login.hasTwoFactors()) {
      return new StepResult.Pass(attempt);
    }
    Factors factors = accounts.factors(login.userId());
    boolean demanded =
        attempt.parameters().secondFactor()
            || staff.demandsSecondFactor(attempt)
            || !attempt.admits(login.strength());
    // Whoever set up an app wants it asked for. A passkey is first of all another way in.
    if (factors.authenticator() || (demanded && factors.passkey())) {
      return askForSecondFactor(factors);
    } else if (!demanded) {
      return new StepResult.Pass(attempt);
    } else if (freshness.mayAddFactor(login)) {
      return askToSetUp();
    }
    return (login.isConfined() || freshness.isTimeAssumed(login)
            ? SignInReason.ENROL
            : SignInReason.FRESH)
        .ask();
  }

  static StepResult askForSecondFactor(Factors factors) {
    return new StepResult.Ask(Page.of("second-factor").with("factors", factors), "login_required");
  }

  private static StepResult askToSetUp() {
    return new StepResult.Ask(Page.of("totp-setup"), "interaction_required");
  }
}
