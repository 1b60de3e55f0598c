package dev.lintel.authn.flow;

import dev.lintel.base.web.Page;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.tenants.Tenant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * In which tenant? Asked only if there is a choice. What the app names wins, or the sign-in fails.
 */
final class TenantStep implements Step {
  static final String NAME = "tenant";

  private final Memberships memberships;

  TenantStep(Memberships memberships) {
    this.memberships = memberships;
  }

  @Override
  public Verdict check(Visit visit) {
    // Whether or not they are a member there, which a confined session must not learn.
    if (visit.namedTenant() != null && !visit.confinement().covers(visit.namedTenant())) {
      return SignInReason.METHOD.ask();
    }
    List<Membership> candidates =
        visit.isForAccount() && visit.namedTenant() == null ? List.of() : candidates(visit);
    if (candidates.isEmpty()) {
      return withoutTenant(visit);
    }
    return candidates.stream()
        .filter(candidate -> candidates.size() == 1 || isChosen(candidate.tenant(), visit))
        .findFirst()
        .<Verdict>map(chosen -> new Verdict.Pass(visit.seated(chosen, null)))
        .orElseGet(
            () ->
                new Verdict.Ask(
                    Page.of("tenant").with("memberships", candidates),
                    "account_selection_required"));
  }

  private List<Membership> candidates(Visit visit) {
    String profile = visit.wishes().profile();
    return memberships.activeFor(visit.userId(), visit.namedTenant(), visit.confinement()).stream()
        .filter(membership -> allows(visit.wishes().tenant(), membership))
        .filter(membership -> profile == null || membership.profile(profile).isPresent())
        .toList();
  }

  private static boolean allows(@Nullable String slug, Membership membership) {
    return slug == null || slug.equals(membership.tenant().slug());
  }

  private static boolean isChosen(Tenant tenant, Visit visit) {
    return tenant.slug().equals(visit.answer(NAME))
        || (visit.reusesLastSeat() && tenant.id().equals(visit.lastSeat().tenantId()));
  }

  /** The same words whether or not the tenant exists. */
  private static Verdict withoutTenant(Visit visit) {
    if (visit.client().requireActivation() && visit.wishes().profile() == null) {
      return ActivationStep.ask(visit);
    } else if (visit.wishes().tenant() != null || visit.wishes().profile() != null) {
      return Verdict.deny("The person cannot act in the tenant and profile that were asked for.");
    } else if (visit.confinement().isConfined() && !visit.isForAccount()) {
      return visit.isProved()
          ? Verdict.deny(
              "The person is not an active member of a tenant that their provider serves.")
          : SignInReason.METHOD.ask();
    }
    return visit.client().tenant() != null || visit.client().tenantRequired()
        ? Verdict.deny("The person is not an active member of a tenant that this client serves.")
        : new Verdict.Pass(visit);
  }
}
