package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.web.Page;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Who are you? Not asked of someone whose session is recent enough for the app. */
public final class CredentialsStep implements Step {
  public static final String NAME = "credentials";

  /** Proved for this very request, which satisfies even {@code max_age=0} once. */
  public static final String PROVED = "proved";

  public static final String OTHER_ACCOUNT = "other";

  private final Clock clock;

  CredentialsStep(Clock clock) {
    this.clock = clock;
  }

  @Override
  public StepResult check(SignInAttempt attempt) {
    AuthorizationParameters parameters = attempt.parameters();
    Login login = attempt.login().orElse(null);
    if (login == null || OTHER_ACCOUNT.equals(attempt.answer(NAME))) {
      return ask(parameters);
    }
    boolean expected =
        parameters.subject() == null || parameters.subject().equals(login.userId().toString());
    if (attempt.isProved()) {
      return expected
          ? new StepResult.Pass(attempt)
          : new StepResult.Refuse(
              "login_required", "Someone other than id_token_hint names signed in.");
    }
    if (attempt.isForAccount() && !parameters.has(Prompt.LOGIN)) {
      // A confined session is told that instead, since its provider is not on offer.
      return isRecent(login, parameters.maxAge())
              || (attempt.isForWholeAccount() && login.isConfined())
          ? new StepResult.Pass(attempt)
          : SignInReason.OLD.ask();
    }
    boolean rightWay =
        parameters.provider() == null
            || (parameters.provider().equals(login.method().value())
                && parameters.insurer() == null);
    return expected
            && rightWay
            && !parameters.has(Prompt.LOGIN)
            && isRecent(login, parameters.maxAge())
        ? new StepResult.Pass(attempt)
        : ask(parameters);
  }

  private boolean isRecent(Login login, @Nullable Long maxAge) {
    return maxAge == null
        || (maxAge > 0 && !login.time().plusSeconds(maxAge).isBefore(clock.instant()));
  }

  private static StepResult ask(AuthorizationParameters parameters) {
    return new StepResult.Ask(
        Page.of("signin").with("username", parameters.loginHint()), "login_required");
  }
}
