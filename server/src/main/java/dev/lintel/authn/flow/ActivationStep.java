package dev.lintel.authn.flow;

import dev.lintel.base.web.Page;
import dev.lintel.directory.members.Membership;
import dev.lintel.provisioning.activation.Activations;

/**
 * What is your access code? Asked for clients that require activation, of someone who has no
 * running cycle.
 */
final class ActivationStep implements Step {
  static final String NAME = "activation";

  private final Activations activations;

  ActivationStep(Activations activations) {
    this.activations = activations;
  }

  @Override
  public Verdict check(Visit visit) {
    Membership membership = visit.membership();
    return !visit.client().requireActivation()
            || (membership != null
                && activations.isRunning(visit.userId(), membership.tenant().id()))
        ? new Verdict.Pass(visit)
        : ask(visit);
  }

  /** Also for someone who has no tenant yet, since the code will give them one. */
  static Verdict ask(Visit visit) {
    return "deny".equals(visit.answer(NAME))
        ? Verdict.deny("The person did not enter an access code.")
        : new Verdict.Ask(
            Page.of("activation")
                .with(
                    "tenantWasChosen",
                    visit.membership() != null
                        && visit.namedTenant() == null
                        && visit.answer(TenantStep.NAME) != null),
            "interaction_required");
  }
}
