package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Consents;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Page;
import dev.lintel.directory.clients.Client;
import java.net.URI;
import org.jspecify.annotations.Nullable;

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
            .with("destination", destination(visit))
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

  /** A device's page shows the scopes too. */
  private static boolean isAllowed(Visit visit) {
    return visit.hasAllowed(NAME)
        || (visit.device().isPresent() && visit.hasAllowed(DeviceStep.NAME));
  }

  /** Its name is only its own claim, so the person is told where they will be sent. */
  private static @Nullable String destination(Visit visit) {
    if (!visit.client().isUnvetted() || visit.callback() == null) {
      return null;
    }
    URI uri = URI.create(visit.callback().redirectUri());
    return Urls.isWeb(uri) ? uri.getHost() : uri.getScheme() + ":";
  }

  private boolean isNeeded(Visit visit) {
    Client client = visit.client();
    // An unvetted app may have other addresses than the one that the person was shown last time.
    return client.isUnvetted()
        || visit.wishes().has(Prompt.CONSENT)
        || (client.requireConsent()
            && !consents.covers(
                visit.userId(), client.clientId(), visit.seat(), visit.wishes().scopes()));
  }
}
