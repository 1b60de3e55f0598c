package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;
import java.util.Set;

/**
 * A button to open an installed app, when no other page was shown. Chrome on Android opens an app
 * only after a tap, and any app can claim a scheme, so none should get a code unseen (RFC 8252
 * 8.6).
 */
public final class ContinueStep implements Step {
  public static final String NAME = "continue";

  @Override
  public StepResult check(SignInAttempt attempt) {
    if ("deny".equals(attempt.answer(NAME))) {
      return StepResult.deny("The person chose not to continue.");
    }
    return attempt.opensApp() && sawNoPage(attempt)
        ? new StepResult.Ask(
            Page.of("continue")
                .with("membership", attempt.membership())
                .with("profile", attempt.profile()),
            "interaction_required")
        : new StepResult.Pass(attempt);
  }

  /**
   * A provider that the request names may answer silently. An insurer's app always shows itself.
   */
  private static boolean sawNoPage(SignInAttempt attempt) {
    return attempt.answers().isEmpty()
        || (attempt.parameters().provider() != null
            && attempt.parameters().insurer() == null
            && attempt.answers().keySet().equals(Set.of(CredentialsStep.NAME)));
  }
}
