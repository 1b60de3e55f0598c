package dev.lintel.signin;

import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Database;
import dev.lintel.sessions.SessionCookie;
import dev.lintel.sessions.Sessions;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Opens the session of someone who has proved who they are. The rest of the gate is still ahead.
 */
@Component
final class Admission {
  private final Sessions sessions;
  private final SessionCookie cookie;
  private final KnownBrowsers knownBrowsers;
  private final Database database;
  private final Audit audit;

  Admission(
      Sessions sessions,
      SessionCookie cookie,
      KnownBrowsers knownBrowsers,
      Database database,
      Audit audit) {
    this.sessions = sessions;
    this.cookie = cookie;
    this.knownBrowsers = knownBrowsers;
    this.database = database;
    this.audit = audit;
  }

  /**
   * Must run in a transaction.
   *
   * @param amr how they proved it, in the terms of RFC 8176
   */
  Flow admit(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      UUID userId,
      String method,
      List<String> amr) {
    Sessions.Opened session =
        sessions.open(userId, method, amr, cookie.session(request).orElse(null));
    audit.record(
        Event.of("signin.succeeded", Actor.user(userId), "user", userId)
            .with("client_id", flow.request().clientId())
            .with("session_id", session.id())
            .with("login_method", method));
    database.afterCommit(
        () -> {
          cookie.set(response, session);
          knownBrowsers.remember(request, response, userId);
        });
    Flow admitted =
        Flow.of(flow.request())
            .in(session.id())
            .answered(CredentialsStep.NAME, CredentialsStep.PROVED);
    // A tenant that sent them back to sign in another way is still the one they chose.
    String tenant = flow.answers().get(TenantStep.NAME);
    return tenant == null ? admitted : admitted.answered(TenantStep.NAME, tenant);
  }

  /** A typed name stays out of the record: it may be a password in the wrong field. */
  void recordFailure(
      Flow flow,
      @Nullable UUID userId,
      String method,
      String reason,
      @Nullable Instant pausedUntil) {
    audit.record(
        Event.of("signin.failed", Actor.ANONYMOUS, "user", userId)
            .failed()
            .with("client_id", flow.request().clientId())
            .with("login_method", method)
            .with("reason", reason)
            .with("paused_until", pausedUntil));
  }
}
