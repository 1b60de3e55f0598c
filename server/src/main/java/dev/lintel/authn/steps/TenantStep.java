package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.tenants.Tenant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * In which tenant? Asked only if there is a choice. What the app names wins, or the sign-in fails.
 */
public final class TenantStep implements Step {
  public static final String NAME = "tenant";

  private final Memberships memberships;

  TenantStep(Memberships memberships) {
    this.memberships = memberships;
  }

  @Override
  public StepResult check(SignInAttempt attempt) {
    // Whether or not they are a member there, which a confined session must not learn.
    if (attempt.namedTenant() != null && !attempt.confinement().covers(attempt.namedTenant())) {
      return SignInReason.METHOD.ask();
    }
    List<Membership> candidates =
        attempt.isForAccount() && attempt.namedTenant() == null ? List.of() : candidates(attempt);
    if (candidates.isEmpty()) {
      return withoutTenant(attempt);
    }
    return candidates.stream()
        .filter(candidate -> candidates.size() == 1 || isChosen(candidate.tenant(), attempt))
        .findFirst()
        .<StepResult>map(chosen -> new StepResult.Pass(attempt.inContext(chosen, null)))
        .orElseGet(
            () ->
                new StepResult.Ask(
                    Page.of("tenant").with("memberships", candidates),
                    "account_selection_required"));
  }

  private List<Membership> candidates(SignInAttempt attempt) {
    String profile = attempt.parameters().profile();
    return memberships
        .activeFor(attempt.userId(), attempt.namedTenant(), attempt.confinement())
        .stream()
        .filter(membership -> allows(attempt.parameters().tenant(), membership))
        .filter(membership -> profile == null || membership.profile(profile).isPresent())
        .toList();
  }

  private static boolean allows(@Nullable String slug, Membership membership) {
    return slug == null || slug.equals(membership.tenant().slug());
  }

  private static boolean isChosen(Tenant tenant, SignInAttempt attempt) {
    return tenant.slug().equals(attempt.answer(NAME))
        || (attempt.reusesLastContext() && tenant.id().equals(attempt.lastContext().tenantId()));
  }

  /** A refusal reads the same whether or not the tenant exists. */
  private static StepResult withoutTenant(SignInAttempt attempt) {
    if (attempt.client().requireActivation() && attempt.parameters().profile() == null) {
      return ActivationStep.ask(attempt);
    } else if (attempt.parameters().tenant() != null || attempt.parameters().profile() != null) {
      return StepResult.deny(
          "The person cannot act in the tenant and profile that were asked for.");
    } else if (attempt.confinement().isConfined() && !attempt.isForAccount()) {
      return attempt.isProved()
          ? StepResult.deny(
              "The person is not an active member of a tenant that their provider serves.")
          : SignInReason.METHOD.ask();
    }
    return attempt.client().tenant() != null || attempt.client().tenantRequired()
        ? StepResult.deny("The person is not an active member of a tenant that this client serves.")
        : new StepResult.Pass(attempt);
  }
}
