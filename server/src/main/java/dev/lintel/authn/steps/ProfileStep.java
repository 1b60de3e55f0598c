package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.tenants.TenantContext;
import org.jspecify.annotations.Nullable;

/** In which profile? Asked only if the membership has more than one. */
public final class ProfileStep implements Step {
  public static final String NAME = "profile";

  @Override
  public StepResult check(SignInAttempt attempt) {
    Membership membership = attempt.membership();
    if (membership == null || membership.profiles().isEmpty()) {
      return new StepResult.Pass(attempt);
    }
    return membership
        .profile(chosen(attempt, membership))
        .<StepResult>map(profile -> new StepResult.Pass(attempt.inContext(membership, profile)))
        .orElseGet(
            () ->
                new StepResult.Ask(
                    Page.of("profile")
                        .with("membership", membership)
                        .with("tenantWasChosen", attempt.answer(TenantStep.NAME) != null),
                    "account_selection_required"));
  }

  private static @Nullable String chosen(SignInAttempt attempt, Membership membership) {
    if (attempt.parameters().profile() != null) {
      return attempt.parameters().profile();
    } else if (membership.profiles().size() == 1) {
      return membership.profiles().get(0).key();
    } else if (attempt.answer(NAME) != null) {
      return attempt.answer(NAME);
    }
    TenantContext last = attempt.lastContext();
    boolean sameTenant = membership.tenant().id().equals(last.tenantId());
    return sameTenant && attempt.reusesLastContext() ? last.profile() : null;
  }
}
