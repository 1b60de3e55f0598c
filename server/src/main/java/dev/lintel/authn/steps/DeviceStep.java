package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;

/**
 * Is this the device in front of you? Always asked, since anyone can pass a code on (RFC 8628 5.4).
 */
public final class DeviceStep implements Step {
  public static final String NAME = "device";

  @Override
  public StepResult check(SignInAttempt attempt) {
    if (attempt.device().isEmpty() || attempt.hasAllowed(NAME)) {
      return new StepResult.Pass(attempt);
    }
    return "deny".equals(attempt.answer(NAME))
        ? StepResult.deny("The person did not allow the device.")
        : new StepResult.Ask(
            Page.of("device")
                .with("code", attempt.device().get().userCode())
                .with("scopes", attempt.parameters().scopes())
                .with("membership", attempt.membership())
                .with("profile", attempt.profile()),
            "interaction_required");
  }
}
