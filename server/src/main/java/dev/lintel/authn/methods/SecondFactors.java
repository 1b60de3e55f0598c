package dev.lintel.authn.methods;

import dev.lintel.authn.flow.FactorForms;
import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.Freshness;
import dev.lintel.authn.steps.StrengthStep;
import dev.lintel.base.db.Database;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Authenticators;
import dev.lintel.directory.users.Passkeys;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** Raises a session from one factor to two: by a code, a passkey, or by setting up an app. */
@Component
final class SecondFactors {

  private final SessionCookie cookie;
  private final Sessions sessions;
  private final Accounts accounts;
  private final Authenticators authenticators;
  private final Passkeys passkeys;
  private final FactorForms forms;
  private final Freshness freshness;
  private final Throttle throttle;
  private final SessionOpener sessionOpener;
  private final Database database;

  SecondFactors(
      SessionCookie cookie,
      Sessions sessions,
      Accounts accounts,
      Authenticators authenticators,
      Passkeys passkeys,
      FactorForms forms,
      Freshness freshness,
      Throttle throttle,
      SessionOpener sessionOpener,
      Database database) {
    this.cookie = cookie;
    this.sessions = sessions;
    this.accounts = accounts;
    this.authenticators = authenticators;
    this.passkeys = passkeys;
    this.forms = forms;
    this.freshness = freshness;
    this.throttle = throttle;
    this.sessionOpener = sessionOpener;
    this.database = database;
  }

  Flow byCode(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    String code = Parameters.find(request, "code").orElse("");
    return inSession(
        request,
        flow,
        login -> {
          // Counted apart, or a confined provider could keep the person out of everything else.
          String guesser = login.userId() + (login.isConfined() ? " confined" : "");
          Throttle.Counters counters = throttle.secondFactorCounters(guesser);
          Instant paused = throttle.lockAndGetPause(counters).orElse(null);
          if (paused != null) {
            return flow.withError(new Flow.FormError("paused", null, null, paused));
          }
          Authenticators.Answer answer = authenticators.accept(login.userId(), guesser, code);
          if (answer == Authenticators.Answer.RIGHT) {
            throttle.succeed(counters);
            return raise(response, flow, login, "otp");
          }
          paused = throttle.fail(counters).orElse(null);
          sessionOpener.recordFailure(
              flow, login.userId(), login.method(), "wrong_second_factor", paused);
          if (answer == Authenticators.Answer.TOO_MANY) {
            return flow.withError(Flow.FormError.of("totp_tomorrow"));
          }
          return flow.withError(
              paused == null
                  ? Flow.FormError.at("code", "totp_wrong")
                  : new Flow.FormError("paused", null, null, paused));
        });
  }

  Flow byPasskey(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    String credential = Parameters.find(request, "credential").orElse("");
    return inSession(
        request,
        flow,
        login ->
            forms
                .spendChallenge(request, login.userId())
                .flatMap(challenge -> passkeys.verify(challenge, credential))
                .filter(signer -> signer.userId().equals(login.userId()))
                .map(signer -> raise(response, flow, login, signer.amr()))
                .orElseGet(
                    () -> {
                      sessionOpener.recordFailure(
                          flow, login.userId(), login.method(), "wrong_second_factor", null);
                      return flow.withError(Flow.FormError.of("passkey"));
                    }));
  }

  /** Only for someone who has no factor yet, or the password alone would do after all. */
  Flow bySettingUp(HttpServletRequest request, HttpServletResponse response, Flow flow) {

    String code = Parameters.find(request, "code").orElse("");
    return inSession(
        request,
        flow,
        login -> {
          Optional<String> seed = forms.postedSeed(request, login.userId());
          if (seed.isEmpty()
              || accounts.factors(login.userId()).any()
              || !freshness.mayAddFactor(login)) {
            return flow;
          }
          Optional<List<String>> codes = authenticators.setUp(login.userId(), seed.get(), code);
          if (codes.isEmpty()) {
            forms.keepSeed(request, response, login.userId(), seed.get());
            return flow.withError(Flow.FormError.at("code", "totp_wrong"));
          }
          forms.forgetSeed(response);
          return raise(response, flow, login, "otp")
              .answered(StrengthStep.RECOVERY_CODES, String.join(" ", codes.get()));
        });
  }

  private Flow inSession(HttpServletRequest request, Flow flow, Function<Login, Flow> attempt) {
    return cookie
        .session(request)
        .map(Session::login)
        .filter(login -> login.sessionId().equals(flow.sessionId()) && !login.hasTwoFactors())
        .map(login -> database.transaction(() -> isStillLive(login) ? attempt.apply(login) : flow))
        .orElse(flow);
  }

  /**
   * Under the account's lock, so that a reset or an undo either comes first or sees what is added
   * here.
   */
  private boolean isStillLive(Login login) {
    return accounts.lock(login.userId()).isPresent() && sessions.isLive(login.sessionId());
  }

  private Flow raise(HttpServletResponse response, Flow flow, Login login, String amr) {
    Sessions.Opened raised = sessions.addSecondFactor(login, amr);
    database.afterCommit(() -> cookie.set(response, raised));
    return flow.answered("second-factor", amr);
  }
}
