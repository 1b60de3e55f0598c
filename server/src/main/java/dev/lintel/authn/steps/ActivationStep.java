package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;
import dev.lintel.directory.members.Membership;
import dev.lintel.provisioning.activation.Activations;

/**
 * What is your access code? Asked for clients that require activation, of someone who has no
 * running cycle.
 */
public final class ActivationStep implements Step {
  public static final String NAME = "activation";

  private final Activations activations;

  ActivationStep(Activations activations) {
    this.activations = activations;
  }

  @Override
  public StepResult check(SignInAttempt attempt) {
    Membership membership = attempt.membership();
    return !attempt.client().requireActivation()
            || (membership != null
                && activations.isRunning(attempt.userId(), membership.tenant().id()))
        ? new StepResult.Pass(attempt)
        : ask(attempt);
  }

  /** Also for someone who has no tenant yet, since the code will give them one. */
  static StepResult ask(SignInAttempt attempt) {
    return "deny".equals(attempt.answer(NAME))
        ? StepResult.deny("The person did not enter an access code.")
        : new StepResult.Ask(
            Page.of("activation")
                .with(
                    "tenantWasChosen",
                    attempt.membership() != null
                        && attempt.namedTenant() == null
                        && attempt.answer(TenantStep.NAME) != null),
            "interaction_required");
  }
}
