package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Consents;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Page;
import dev.lintel.directory.clients.Client;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** May this app have these scopes? Asked once, of clients that need it, or when the app asks. */
public final class ConsentStep implements Step {
  public static final String NAME = "consent";

  private final Consents consents;

  ConsentStep(Consents consents) {
    this.consents = consents;
  }

  @Override
  public StepResult check(SignInAttempt attempt) {
    if ("deny".equals(attempt.answer(NAME))) {
      return StepResult.deny("The person did not give consent.");
    }
    if (isAllowed(attempt) || !isNeeded(attempt)) {
      return new StepResult.Pass(attempt);
    }
    String destination = destination(attempt);
    return new StepResult.Ask(
        Page.of("consent")
            .with("destination", destination)
            .with("local", isLocal(destination))
            .with("scopes", attempt.parameters().scopes())
            .with("membership", attempt.membership())
            .with("profile", attempt.profile()),
        "consent_required");
  }

  @Override
  public void conclude(SignInAttempt attempt) {
    if (isAllowed(attempt)) {
      consents.give(
          attempt.userId(),
          attempt.client().clientId(),
          attempt.tenantContext(),
          attempt.parameters().scopes());
    }
  }

  /** A device's page shows the scopes too. */
  private static boolean isAllowed(SignInAttempt attempt) {
    return attempt.hasAllowed(NAME)
        || (attempt.device().isPresent() && attempt.hasAllowed(DeviceStep.NAME));
  }

  /** Its name is only its own claim, so the person is told where they will be sent. */
  private static @Nullable String destination(SignInAttempt attempt) {
    if (!attempt.client().isUnvetted() || attempt.callback() == null) {
      return null;
    }
    URI uri = URI.create(attempt.callback().redirectUri());
    return Urls.isWeb(uri) ? uri.getHost() : uri.getScheme() + ":";
  }

  /** Any program there can start a sign-in under a well-known client's id. */
  private static boolean isLocal(@Nullable String destination) {
    return destination != null
        && destination.matches("(?i)(.*\\.)?localhost|127\\.0\\.0\\.1|\\[::1]|.*:");
  }

  private boolean isNeeded(SignInAttempt attempt) {
    Client client = attempt.client();
    // An unvetted app may have other addresses than the one that the person was shown last time.
    return client.isUnvetted()
        || attempt.parameters().has(Prompt.CONSENT)
        || (client.requireConsent()
            && !consents.covers(
                attempt.userId(),
                client.clientId(),
                attempt.tenantContext(),
                attempt.parameters().scopes()));
  }
}
