package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.KnownBrowsers;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.steps.SignInMethod;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Lockouts;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Passwords;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Checks a name and a password. Until the password is right, nothing tells whether the name is. */
@Component
final class PasswordSignIn implements SignInMethod {
  private final Passwords passwords;
  private final Throttle throttle;
  private final KnownBrowsers knownBrowsers;
  private final SessionOpener sessionOpener;
  private final Database database;
  private final Lockouts lockouts;
  private final Clock clock;

  PasswordSignIn(
      Passwords passwords,
      Throttle throttle,
      KnownBrowsers knownBrowsers,
      SessionOpener sessionOpener,
      Database database,
      Lockouts lockouts,
      Clock clock) {
    this.clock = clock;
    this.lockouts = lockouts;
    this.passwords = passwords;
    this.throttle = throttle;
    this.knownBrowsers = knownBrowsers;
    this.sessionOpener = sessionOpener;
    this.database = database;
  }

  @Override
  public LoginMethod name() {
    return LoginMethod.PASSWORD;
  }

  @Override
  public boolean isSetUpFor(Account account) {
    return passwords.isSet(account.id()) && account.person().signInName().isPresent();
  }

  @Override
  public void offer(SignInPage signIn) {
    signIn.codeLinks().accept(LoginMethod.RECOVERY);
    signIn.codeLinks().accept(LoginMethod.REGISTRATION);
  }

  /** Returns the flow with its first step answered, or set back. */
  Flow attempt(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    String name = Parameters.find(request, "username").orElse("").strip();
    String password = Parameters.find(request, "password").orElse("");
    if (name.length() > Names.MAX_LENGTH
        || password.codePointCount(0, password.length()) > Passwords.MAX_LENGTH) {
      return withError(flow, "too_long", null, null);
    }
    if (name.isEmpty() || password.isEmpty()) {
      return withError(flow, "missing", name, null);
    }
    Passwords.Candidate candidate = passwords.lookUp(name);
    UUID userId = candidate.account().map(Account::id).orElse(null);
    if (flow.excludes(userId)) {
      return withError(flow, "other_account", null, null);
    }
    Throttle.Counters counters =
        throttle.counters(candidate.counted(), knownBrowsers.recognise(request, response, userId));
    Optional<Instant> paused = throttle.pausedUntil(counters);
    if (paused.isPresent()) {
      return withError(flow, "paused", name, paused.get());
    }
    boolean correct = passwords.verify(candidate, password);
    return database.transaction(
        () -> {
          // Guesses that were hashed side by side get their answers one by one, and none once
          // the limit is reached. Counting before the hash would count right passwords too.
          Optional<Instant> meanwhile = throttle.lockAndGetPause(counters);
          if (meanwhile.isPresent()) {
            return withError(flow, "paused", name, meanwhile.get());
          }
          // A locked account answers like a wrong password, or the guessing could go on.
          if (!correct
              || !passwords.lockIfUnchanged(candidate)
              || lockouts.isLocked(requireNonNull(userId))) {
            lockouts.fail(userId);
            Instant until = throttle.fail(counters).orElse(null);
            sessionOpener.recordFailure(
                flow, userId, name(), userId == null ? "unknown_name" : "wrong_password", until);
            return withError(flow, until == null ? "wrong" : "paused", name, until);
          }
          Account account = candidate.account().orElseThrow();
          if (!account.isActive(clock.instant())) {
            sessionOpener.recordFailure(flow, userId, name(), "account_disabled", null);
            return withError(flow, "disabled", name, null);
          }
          if (candidate.isRevoked()) {
            sessionOpener.recordFailure(flow, userId, name(), "password_revoked", null);
            return withError(flow, "revoked", name, null);
          }
          throttle.succeed(counters);
          lockouts.succeed(account.id());
          return sessionOpener.admit(request, response, flow, account.id(), name(), List.of("pwd"));
        });
  }

  private static Flow withError(
      Flow flow, String reason, @Nullable String name, @Nullable Instant until) {
    return flow.withError(new Flow.FormError(reason, null, name, until));
  }
}
