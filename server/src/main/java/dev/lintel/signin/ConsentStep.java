package dev.lintel.signin;

import dev.lintel.clients.Client;
import dev.lintel.sessions.Consents;
import dev.lintel.web.Page;

/** May this app have these scopes? Asked once, of clients that need it, or when the app asks. */
final class ConsentStep implements Step {
  static final String NAME = "consent";

  private final Consents consents;

  ConsentStep(Consents consents) {
    this.consents = consents;
  }

  @Override
  public Verdict check(Visit visit) {
    if ("deny".equals(visit.answer(NAME))) {
      return Verdict.deny("The person did not give consent.");
    }
    if (isAllowed(visit) || !isNeeded(visit)) {
      return new Verdict.Pass(visit);
    }
    return new Verdict.Ask(
        Page.of("consent")
            .with("scopes", visit.wishes().scopes())
            .with("membership", visit.membership())
            .with("profile", visit.profile()),
        "consent_required");
  }

  @Override
  public void conclude(Visit visit) {
    if (isAllowed(visit)) {
      consents.give(
          visit.userId(), visit.client().clientId(), visit.seat(), visit.wishes().scopes());
    }
  }

  /** The answer counts only for the tenant and profile that its page showed. */
  private static boolean isAllowed(Visit visit) {
    return "allow".equals(visit.answer(NAME)) && visit.seat().equals(visit.lastSeat());
  }

  private boolean isNeeded(Visit visit) {
    Client client = visit.client();
    return visit.wishes().has(Prompt.CONSENT)
        || (client.requireConsent()
            && !consents.covers(
                visit.userId(), client.clientId(), visit.seat(), visit.wishes().scopes()));
  }
}
