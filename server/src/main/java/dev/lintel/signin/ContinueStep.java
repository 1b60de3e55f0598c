package dev.lintel.signin;

import dev.lintel.web.Page;

/**
 * A button to open an installed app, when no other page was shown. Chrome on Android opens an app
 * only after a tap, and any app can claim a scheme, so none should get a code unseen (RFC 8252
 * 8.6).
 */
final class ContinueStep implements Step {
  static final String NAME = "continue";

  @Override
  public Verdict check(Visit visit) {
    if ("deny".equals(visit.answer(NAME))) {
      return Verdict.deny("The person chose not to continue.");
    }
    return visit.opensApp() && visit.answers().isEmpty()
        ? new Verdict.Ask(
            Page.of("continue")
                .with("membership", visit.membership())
                .with("profile", visit.profile()),
            "interaction_required")
        : new Verdict.Pass(visit);
  }
}
