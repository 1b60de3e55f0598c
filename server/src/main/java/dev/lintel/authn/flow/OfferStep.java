package dev.lintel.authn.flow;

import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Accounts;
import dev.lintel.provisioning.invitations.Offers;

/**
 * Will you join this tenant? Asked of someone who has just signed in, or whose app names a tenant
 * that has invited them.
 */
final class OfferStep implements Step {
  static final String NAME = "offer";

  private final Offers offers;
  private final Accounts accounts;

  OfferStep(Offers offers, Accounts accounts) {
    this.offers = offers;
    this.accounts = accounts;
  }

  /** Its only answer is "later". The account pages list the offers themselves. */
  @Override
  public Verdict check(Visit visit) {
    if (!isOccasion(visit) || visit.answer(NAME) != null) {
      return new Verdict.Pass(visit);
    }
    return offers.to(accounts.find(visit.userId()).orElseThrow(), visit.namedTenant()).stream()
        .filter(offer -> visit.confinement().covers(offer.tenant().slug()))
        .findFirst()
        .<Verdict>map(
            offer ->
                new Verdict.Ask(
                    Page.of("offer").branded(offer.tenant().brand()).with("offer", offer),
                    "interaction_required"))
        .orElse(new Verdict.Pass(visit));
  }

  static boolean isOccasion(Visit visit) {
    return (visit.namedTenant() != null || visit.isProved())
        && !visit.isForAccount()
        && !visit.wishes().has(Prompt.NONE);
  }
}
