package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.ProviderRedirects;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.authn.steps.Methods;
import dev.lintel.authn.steps.PendingLink;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Insurance;
import dev.lintel.federation.broker.AccountMatching;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Turns what a provider has verified into a session or a link. The rest of the gate is still ahead.
 */
@Component
final class ProviderSignIn {

  private final AccountMatching accountMatching;
  private final SessionOpener sessionOpener;
  private final SessionCookie cookie;
  private final Accounts accounts;
  private final Database database;
  private final Clock clock;
  private final Methods methods;
  private final LinkMoves moves;
  private final SignInHooks hooks;

  ProviderSignIn(
      AccountMatching accountMatching,
      SessionOpener sessionOpener,
      SessionCookie cookie,
      Accounts accounts,
      Database database,
      Clock clock,
      Methods methods,
      LinkMoves moves,
      SignInHooks hooks) {
    this.accountMatching = accountMatching;
    this.sessionOpener = sessionOpener;
    this.cookie = cookie;
    this.accounts = accounts;
    this.database = database;
    this.clock = clock;
    this.methods = methods;
    this.moves = moves;
    this.hooks = hooks;
  }

  /** Returns the flow with its first step answered, or with a link that is still to be made. */
  Flow signIn(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      Assertion assertion,
      UpstreamRequest upstreamRequest) {
    return hooks.registering(
        flow,
        assertion.mapping().provider().loginMethod(),
        () -> admit(request, response, flow, assertion, upstreamRequest));
  }

  /**
   * After an insurer's app, which may come back in any browser. The session serves this one
   * request.
   */
  Sessions.Opened signInForApp(Flow flow, Assertion assertion, UpstreamRequest upstreamRequest) {
    return hooks.registering(
        flow,
        assertion.mapping().provider().loginMethod(),
        () ->
            sessionOpener.open(
                flow.request().clientId(),
                flow.request().parameters().tenant(),
                proof(
                    accountMatching.of(assertion, null).linkedUserId(), assertion, upstreamRequest),
                null,
                flow.request().id()));
  }

  /** For someone who is signed in and has asked for it. Returns where to go next. */
  String link(
      HttpServletRequest request, HttpServletResponse response, Flow flow, Assertion assertion) {
    return database.transaction(() -> linkIfStillSignedIn(request, response, flow, assertion));
  }

  private Flow admit(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      Assertion assertion,
      UpstreamRequest upstreamRequest) {
    AccountMatching.Match match =
        accountMatching.of(
            assertion,
            sessionOpener
                .present(request)
                .filter(login -> !login.isConfined())
                .map(Login::userId)
                .orElse(null));
    if (flow.confirming().isPresent() && (match.needsLinking() || flow.excludes(match.userId()))) {
      // Thrown, so that an account which was just made for the identity is rolled back.
      throw new UpstreamFailure(
          "other_account", "The identity does not open the account that is to be confirmed");
    }
    return match.needsLinking()
        ? withPendingLink(request, flow, match.userId(), assertion, upstreamRequest, null)
        : sessionOpener.admit(
            request, response, flow, proof(match.userId(), assertion, upstreamRequest));
  }

  /** The flow in which the person must sign in to the account, to have the identity linked. */
  Flow withPendingLink(
      HttpServletRequest request,
      Flow flow,
      UUID userId,
      Assertion assertion,
      UpstreamRequest upstreamRequest,
      @Nullable Insurance insurance) {
    var link =
        new PendingLink(
            userId,
            assertion.identity(),
            assertion.mapping().provider().name(),
            proof(userId, assertion, upstreamRequest),
            clock.instant().plus(PendingLink.LIFETIME),
            insurance);
    return flow.forSession(cookie.session(request).map(Session::id).orElse(null))
        .answered(PendingLink.NAME, Json.write(link))
        .answered(CredentialsStep.NAME, CredentialsStep.OTHER_ACCOUNT);
  }

  /** The session is read under the account's lock, so that a reset either comes first or after. */
  private String linkIfStillSignedIn(
      HttpServletRequest request, HttpServletResponse response, Flow flow, Assertion assertion) {
    UUID userId = UUID.fromString(requireNonNull(flow.answers().get(ProviderRedirects.LINKING)));
    accounts.lock(userId);
    if (cookie.session(request).filter(session -> session.id().equals(flow.sessionId())).isEmpty()
        || clock.instant().isAfter(flow.request().receivedAt().plus(PendingLink.LIFETIME))) {
      throw new UpstreamFailure(
          "cancelled", "The session that asked for the link has ended, or it took too long");
    }
    return moves
        .offer(request, response, userId, assertion)
        .orElseGet(
            () -> {
              accountMatching.link(userId, assertion);
              return flow.request().callback().redirectUri();
            });
  }

  /** An old sign-in at the provider is not a fresh one here, and nor is one without a time. */
  private Sessions.Proof proof(UUID userId, Assertion assertion, UpstreamRequest upstreamRequest) {
    Provider provider = assertion.mapping().provider();
    Instant time =
        Collections.min(
            List.of(clock.instant(), requireNonNullElse(assertion.authTime(), clock.instant())));
    // For an account with no other way in, having asked the provider anew is the best proof there
    // is.
    boolean assumed =
        assertion.authTime() == null
            && !(upstreamRequest.options().needsFreshProof() && methods.of(userId).isEmpty());
    return new Sessions.Proof(
        userId, provider.loginMethod(), assertion.amr(), time, provider.isGesundheitsId(), assumed);
  }
}
