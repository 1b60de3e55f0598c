package dev.lintel.signin;

import dev.lintel.accounts.Accounts;
import dev.lintel.accounts.Factors;
import dev.lintel.platform.Formats;
import dev.lintel.platform.Policy;
import dev.lintel.sessions.Login;
import dev.lintel.web.Page;

/**
 * Was the way in good enough? It stands in the list twice: once the tenant is known, it has a say
 * too. It asks for only what is missing.
 */
final class StrengthStep implements Step {
  /** Its answer holds new recovery codes until the person has seen them. */
  static final String RECOVERY_CODES = "recovery-codes";

  private final Accounts accounts;
  private final Methods methods;
  private final Freshness freshness;
  private final StaffRule staff;

  StrengthStep(Accounts accounts, Methods methods, Freshness freshness, StaffRule staff) {
    this.staff = staff;
    this.accounts = accounts;
    this.methods = methods;
    this.freshness = freshness;
  }

  @Override
  public Verdict check(Visit visit) {
    Login login = visit.login().orElseThrow();
    if (!methods.counts(login.method(), visit)) {
      return methods.allowed(visit.policies()).isEmpty() && methods.providers(visit).isEmpty()
          ? Verdict.deny("No way to sign in is allowed by both client and tenant.")
          : signInAgain("method");
    }
    String codes = visit.answer(RECOVERY_CODES);
    if (codes != null
        && codes.contains(" ")
        && login.hasTwoFactors()
        && freshness.isRecent(login.time())) {
      return new Verdict.Ask(
          Page.of("recovery-codes").with("codes", Formats.words(codes)), "interaction_required");
    }
    if (login.hasTwoFactors()) {
      return new Verdict.Pass(visit);
    }
    Factors factors = accounts.factors(login.userId());
    boolean demanded =
        visit.wishes().secondFactor()
            || staff.demandsSecondFactor(visit)
            || (factors.any() && visit.answer(ProviderStep.LINK) != null)
            || visit.policies().stream().anyMatch(Policy::requireSecondFactor);
    // Whoever set up an app wants it asked for. A passkey is first of all another way in.
    if (factors.authenticator() || (demanded && factors.passkey())) {
      return new Verdict.Ask(Page.of("second-factor").with("factors", factors), "login_required");
    } else if (!demanded) {
      return new Verdict.Pass(visit);
    }
    // Or whoever came by an old session could set up a factor of their own.
    return freshness.isRecent(login.time())
        ? new Verdict.Ask(Page.of("totp-setup"), "interaction_required")
        : signInAgain("fresh");
  }

  static Verdict signInAgain(String why) {
    return new Verdict.Ask(Page.of("signin").with("because", why), "login_required");
  }
}
