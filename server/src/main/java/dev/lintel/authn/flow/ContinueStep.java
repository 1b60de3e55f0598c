package dev.lintel.authn.flow;

import dev.lintel.base.web.Page;
import java.util.Set;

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
    return visit.opensApp() && sawNoPage(visit)
        ? new Verdict.Ask(
            Page.of("continue")
                .with("membership", visit.membership())
                .with("profile", visit.profile()),
            "interaction_required")
        : new Verdict.Pass(visit);
  }

  /**
   * A provider that the request names may answer silently. An insurer's app always shows itself.
   */
  private static boolean sawNoPage(Visit visit) {
    return visit.answers().isEmpty()
        || (visit.wishes().provider() != null
            && visit.wishes().insurer() == null
            && visit.answers().keySet().equals(Set.of(CredentialsStep.NAME)));
  }
}
