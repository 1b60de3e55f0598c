package dev.lintel.authn.flow;

import dev.lintel.base.web.Page;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.tenants.Seat;
import org.jspecify.annotations.Nullable;

/** In which profile? Asked only if the membership has more than one. */
final class ProfileStep implements Step {
  static final String NAME = "profile";

  @Override
  public Verdict check(Visit visit) {
    Membership membership = visit.membership();
    if (membership == null || membership.profiles().isEmpty()) {
      return new Verdict.Pass(visit);
    }
    return membership
        .profile(chosen(visit, membership))
        .<Verdict>map(profile -> new Verdict.Pass(visit.seated(membership, profile)))
        .orElseGet(
            () ->
                new Verdict.Ask(
                    Page.of("profile")
                        .with("membership", membership)
                        .with("tenantWasChosen", visit.answer(TenantStep.NAME) != null),
                    "account_selection_required"));
  }

  private static @Nullable String chosen(Visit visit, Membership membership) {
    if (visit.wishes().profile() != null) {
      return visit.wishes().profile();
    } else if (membership.profiles().size() == 1) {
      return membership.profiles().get(0).key();
    } else if (visit.answer(NAME) != null) {
      return visit.answer(NAME);
    }
    Seat last = visit.lastSeat();
    boolean sameTenant = membership.tenant().id().equals(last.tenantId());
    return sameTenant && visit.reusesLastSeat() ? last.profile() : null;
  }
}
