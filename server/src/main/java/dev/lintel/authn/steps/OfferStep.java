package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Accounts;
import dev.lintel.provisioning.invitations.Offers;

/**
 * Will you join this tenant? Asked of someone who has just signed in, or whose app names a tenant
 * that has invited them.
 */
public final class OfferStep implements Step {
  public static final String NAME = "offer";

  private final Offers offers;
  private final Accounts accounts;

  OfferStep(Offers offers, Accounts accounts) {
    this.offers = offers;
    this.accounts = accounts;
  }

  /** Its only answer is "later". The account pages list the offers themselves. */
  @Override
  public StepResult check(SignInAttempt attempt) {
    if (!isOccasion(attempt) || attempt.answer(NAME) != null) {
      return new StepResult.Pass(attempt);
    }
    return offers.to(accounts.find(attempt.userId()).orElseThrow(), attempt.namedTenant()).stream()
        .filter(offer -> attempt.confinement().covers(offer.tenant().slug()))
        .findFirst()
        .<StepResult>map(
            offer ->
                new StepResult.Ask(
                    Page.of("offer").branded(offer.tenant().brand()).with("offer", offer),
                    "interaction_required"))
        .orElse(new StepResult.Pass(attempt));
  }

  static boolean isOccasion(SignInAttempt attempt) {
    return (attempt.namedTenant() != null || attempt.isProved())
        && !attempt.isForAccount()
        && !attempt.parameters().has(Prompt.NONE);
  }
}
