package dev.lintel.signin;

import dev.lintel.accounts.Account;
import dev.lintel.accounts.Names;
import dev.lintel.accounts.Passwords;
import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Database;
import dev.lintel.sessions.SessionCookie;
import dev.lintel.sessions.Sessions;
import dev.lintel.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Checks a name and a password. Until the password is right, nothing tells whether the name is. */
@Component
final class PasswordSignIn {
  private final Passwords passwords;
  private final Throttle throttle;
  private final KnownBrowsers knownBrowsers;
  private final Sessions sessions;
  private final SessionCookie cookie;
  private final Database database;
  private final Audit audit;

  PasswordSignIn(
      Passwords passwords,
      Throttle throttle,
      KnownBrowsers knownBrowsers,
      Sessions sessions,
      SessionCookie cookie,
      Database database,
      Audit audit) {
    this.passwords = passwords;
    this.throttle = throttle;
    this.knownBrowsers = knownBrowsers;
    this.sessions = sessions;
    this.cookie = cookie;
    this.database = database;
    this.audit = audit;
  }

  /** Returns the flow with its first step answered, or set back. */
  Flow attempt(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    String name = Parameters.find(request, "username").orElse("").strip();
    String password = Parameters.find(request, "password").orElse("");
    if (name.length() > Names.MAX_LENGTH
        || password.codePointCount(0, password.length()) > Passwords.MAX_LENGTH) {
      return setBack(flow, "too_long", null, null);
    }
    if (name.isEmpty() || password.isEmpty()) {
      return setBack(flow, "missing", name, null);
    }
    Passwords.Claim claim = passwords.claim(name);
    UUID userId = claim.account().map(Account::id).orElse(null);
    Throttle.Counters counters =
        throttle.counters(name, knownBrowsers.recognise(request, response, userId));
    Optional<Instant> paused = throttle.pausedUntil(counters);
    if (paused.isPresent()) {
      return setBack(flow, "paused", name, paused.get());
    }
    boolean correct = passwords.verify(claim, password);
    return database.transaction(
        () -> {
          // Guesses that were hashed side by side get their answers one by one, and none once
          // the limit is reached. Counting before the hash would count right passwords too.
          Optional<Instant> meanwhile = throttle.takeTurn(counters);
          if (meanwhile.isPresent()) {
            return setBack(flow, "paused", name, meanwhile.get());
          }
          if (!correct) {
            Instant until = throttle.fail(counters).orElse(null);
            recordFailure(flow, userId, userId == null ? "unknown_name" : "wrong_password", until);
            return setBack(flow, until == null ? "wrong" : "paused", name, until);
          }
          Account account = claim.account().orElseThrow();
          if (!account.isActive()) {
            recordFailure(flow, userId, "account_disabled", null);
            return setBack(flow, "disabled", name, null);
          }
          throttle.succeed(counters);
          return admit(request, response, flow, account.id());
        });
  }

  private Flow admit(
      HttpServletRequest request, HttpServletResponse response, Flow flow, UUID userId) {
    Sessions.Opened session =
        sessions.open(userId, "password", List.of("pwd"), cookie.session(request).orElse(null));
    audit.record(
        Event.of("signin.succeeded", Actor.user(userId), "user", userId)
            .with("client_id", flow.request().clientId())
            .with("session_id", session.id())
            .with("login_method", "password"));
    database.afterCommit(
        () -> {
          cookie.set(response, session);
          knownBrowsers.remember(request, response, userId);
        });
    return Flow.of(flow.request())
        .in(session.id())
        .answered(CredentialsStep.NAME, CredentialsStep.PROVED);
  }

  /** The typed name stays out of the record: it may be a password in the wrong field. */
  private void recordFailure(
      Flow flow, @Nullable UUID userId, String reason, @Nullable Instant pausedUntil) {
    audit.record(
        Event.of("signin.failed", Actor.ANONYMOUS, "user", userId)
            .failed()
            .with("client_id", flow.request().clientId())
            .with("login_method", "password")
            .with("reason", reason)
            .with("paused_until", pausedUntil));
  }

  private static Flow setBack(
      Flow flow, String reason, @Nullable String name, @Nullable Instant until) {
    return flow.setBack(new Flow.Setback(reason, name, until));
  }
}
