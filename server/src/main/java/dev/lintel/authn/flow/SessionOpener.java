package dev.lintel.authn.flow;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.authn.steps.PendingLink;
import dev.lintel.authn.steps.StrengthStep;
import dev.lintel.authn.steps.TenantStep;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.members.Memberships;
import dev.lintel.federation.connections.Providers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Opens the session of someone who has proved who they are. The rest of the gate is still ahead.
 */
@Component
public final class SessionOpener {
  private final Sessions sessions;
  private final SessionCookie cookie;
  private final KnownBrowsers knownBrowsers;
  private final Database database;
  private final Audit audit;
  private final Clock clock;
  private final Clients clients;
  private final Memberships memberships;
  private final Providers providers;

  SessionOpener(
      Sessions sessions,
      SessionCookie cookie,
      KnownBrowsers knownBrowsers,
      Database database,
      Audit audit,
      Clock clock,
      Clients clients,
      Memberships memberships,
      Providers providers) {
    this.memberships = memberships;
    this.clients = clients;
    this.clock = clock;
    this.sessions = sessions;
    this.cookie = cookie;
    this.knownBrowsers = knownBrowsers;
    this.database = database;
    this.audit = audit;
    this.providers = providers;
  }

  /**
   * Must run in a transaction.
   *
   * @param amr how they proved it, in the terms of RFC 8176
   */
  public Flow admit(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      UUID userId,
      LoginMethod method,
      List<String> amr) {
    return admit(request, response, flow, Sessions.Proof.of(userId, method, amr, clock.instant()));
  }

  public Flow admit(
      HttpServletRequest request, HttpServletResponse response, Flow flow, Sessions.Proof proof) {
    if (flow.excludes(proof.userId())) {
      return flow.withCodeVerification(null).withError(Flow.FormError.of("other_account"));
    }
    // A known browser gets its own count of wrong passwords, which a confined provider must not
    // hand out.
    boolean confined = providers.confinements().apply(proof.method()).isConfined();
    Sessions.Opened session =
        open(
            flow.request().clientId(),
            flow.request().parameters().tenant(),
            proof,
            cookie.session(request).orElse(null),
            null);
    database.afterCommit(
        () -> {
          cookie.set(response, session);
          if (!confined) {
            knownBrowsers.remember(request, response, proof.userId());
          }
        });
    return admitted(flow, session);
  }

  /** Opens a session and records the sign-in, but sets no cookie. */
  public Sessions.Opened open(
      String clientId,
      @Nullable String tenant,
      Sessions.Proof proof,
      @Nullable Session current,
      @Nullable UUID onlyRequest) {
    Sessions.Opened session = sessions.open(proof, current, onlyRequest);
    audit.record(
        Event.of("signin.succeeded", Actor.user(proof.userId()), "user", proof.userId())
            .in(tenantOf(proof.userId(), clientId, tenant))
            .with("client_id", clientId)
            .with("session_id", session.id())
            .with("login_method", proof.method().value()));
    return session;
  }

  /**
   * The flow in the new session. It keeps three answers: the tenant that was chosen, a pending
   * link, and a second factor that is being set up.
   */
  public static Flow admitted(Flow flow, Sessions.Opened session) {
    Flow admitted =
        Flow.of(flow.request())
            .forSession(session.id())
            .answered(CredentialsStep.NAME, CredentialsStep.PROVED);
    for (String step : List.of(TenantStep.NAME, PendingLink.NAME, StrengthStep.ENROLLING)) {
      String answer = flow.answers().get(step);
      admitted = answer == null ? admitted : admitted.answered(step, answer);
    }
    return admitted;
  }

  /** A typed name stays out of the record: it may be a password in the wrong field. */
  public void recordFailure(
      Flow flow,
      @Nullable UUID userId,
      LoginMethod method,
      String reason,
      @Nullable Instant pausedUntil) {
    audit.recordAlone(
        Event.of("signin.failed", Actor.ANONYMOUS, "user", userId)
            .failed()
            .in(tenantOf(userId, flow.request().clientId(), flow.request().parameters().tenant()))
            .with("client_id", flow.request().clientId())
            .with("login_method", method.value())
            .with("reason", reason)
            .with("paused_until", pausedUntil));
  }

  /** As for a failure, the address stays out of the record. */
  public void recordCodeRequest(
      Flow flow, @Nullable UUID userId, CodeVerification.Kind kind, boolean refused) {
    Event event =
        Event.of("code.requested", Actor.ANONYMOUS, "user", userId)
            .in(tenantOf(userId, flow.request().clientId(), flow.request().parameters().tenant()))
            .with("client_id", flow.request().clientId())
            .with("purpose", kind.key());
    audit.recordAlone(refused ? event.failed().with("reason", "too_many_codes") : event);
  }

  /** The browser's sign-in, unless it was made for one request of an app's. */
  public Optional<Login> present(HttpServletRequest request) {
    return cookie.session(request).filter(session -> session.serves(null)).map(Session::login);
  }

  /** Whether the browser is signed in to this account in a way that speaks for all of it. */
  public boolean isSignedInAs(HttpServletRequest request, UUID userId) {
    return present(request)
        .filter(login -> login.userId().equals(userId) && !login.isConfined())
        .isPresent();
  }

  /**
   * The tenant that the request is for, if the person belongs there. Any other must learn nothing.
   */
  private @Nullable UUID tenantOf(@Nullable UUID userId, String clientId, @Nullable String asked) {
    return clients
        .find(clientId)
        .map(Client::tenant)
        .or(() -> Optional.ofNullable(asked))
        // It asks for an unknown name too, so that no delay tells the two apart.
        .flatMap(
            slug ->
                memberships.activeFor(requireNonNullElse(userId, new UUID(0, 0)), slug).stream()
                    .findFirst())
        .map(membership -> membership.tenant().id())
        .orElse(null);
  }
}
