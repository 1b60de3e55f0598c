package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.web.Page;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Who are you? Not asked of someone whose session is recent enough for the app. */
final class CredentialsStep implements Step {
  static final String NAME = "credentials";

  /** Proved for this very request, which satisfies even {@code max_age=0} once. */
  static final String PROVED = "proved";

  static final String OTHER_ACCOUNT = "other";

  private final Clock clock;

  CredentialsStep(Clock clock) {
    this.clock = clock;
  }

  @Override
  public Verdict check(Visit visit) {
    Wishes wishes = visit.wishes();
    Login login = visit.login().orElse(null);
    if (login == null || OTHER_ACCOUNT.equals(visit.answer(NAME))) {
      return ask(wishes);
    }
    boolean expected =
        wishes.subject() == null || wishes.subject().equals(login.userId().toString());
    if (visit.isProved()) {
      return expected
          ? new Verdict.Pass(visit)
          : new Verdict.Refuse(
              "login_required", "Someone other than id_token_hint names signed in.");
    }
    if (visit.isForAccount() && !wishes.has(Prompt.LOGIN)) {
      // A confined session is told that instead, since its provider is not on offer.
      return isRecent(login, wishes.maxAge()) || (visit.isForWholeAccount() && login.isConfined())
          ? new Verdict.Pass(visit)
          : SignInReason.OLD.ask();
    }
    boolean rightWay =
        wishes.provider() == null
            || (wishes.provider().equals(login.method()) && wishes.insurer() == null);
    return expected && rightWay && !wishes.has(Prompt.LOGIN) && isRecent(login, wishes.maxAge())
        ? new Verdict.Pass(visit)
        : ask(wishes);
  }

  private boolean isRecent(Login login, @Nullable Long maxAge) {
    return maxAge == null
        || (maxAge > 0 && !login.time().plusSeconds(maxAge).isBefore(clock.instant()));
  }

  private static Verdict ask(Wishes wishes) {
    return new Verdict.Ask(
        Page.of("signin").with("username", wishes.loginHint()), "login_required");
  }
}
