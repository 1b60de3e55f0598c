package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.web.Page;

/**
 * Is this address yours? Asked of someone whose account has none, if a tenant is waiting for the
 * one that their provider gave. Only a proved address collects what it is offered. An app that does
 * without a tenant is not held up, and the account page asks instead.
 */
public final class AddressStep implements Step {
  /** Its only answer is "later". The other button asks for a mailed code. */
  public static final String NAME = "address";

  private final FirstAddresses addresses;
  private final Outbox outbox;

  AddressStep(FirstAddresses addresses, Outbox outbox) {
    this.addresses = addresses;
    this.outbox = outbox;
  }

  @Override
  public StepResult check(SignInAttempt attempt) {
    Login login = attempt.login().orElseThrow();
    boolean needsTenant =
        attempt.namedTenant() != null || attempt.client().tenantRequired() || login.isConfined();
    if (login.method().isOwn()
        || !needsTenant
        || !OfferStep.isOccasion(attempt)
        || attempt.answer(NAME) != null
        || !outbox.isAvailable()) {
      return new StepResult.Pass(attempt);
    }
    return addresses
        .invited(login)
        .<StepResult>map(
            address ->
                new StepResult.Ask(Page.of(NAME).with("address", address), "interaction_required"))
        .orElse(new StepResult.Pass(attempt));
  }
}
