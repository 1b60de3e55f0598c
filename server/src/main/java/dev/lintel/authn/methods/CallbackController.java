package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.FlowForms;
import dev.lintel.authn.flow.FlowLinks;
import dev.lintel.authn.flow.ProviderRedirects;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.flow.SignIn;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.authn.steps.Methods;
import dev.lintel.authn.steps.PendingLink;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Accounts;
import dev.lintel.federation.broker.AccountMatching;
import dev.lintel.federation.broker.UpstreamRequests;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;

/**
 * Where people return from a provider. They get a session, and the rest of the gate is still ahead.
 */
@Controller
final class CallbackController {

  private final UpstreamRequests upstreamRequests;
  private final AccountMatching accountMatching;
  private final Providers providers;
  private final ProviderRedirects providerRedirects;
  private final SessionOpener sessionOpener;
  private final SignIn signIn;
  private final FlowForms forms;
  private final FlowLinks links;
  private final SessionCookie cookie;
  private final Accounts accounts;
  private final Database database;
  private final Pages pages;
  private final Clock clock;
  private final Methods methods;
  private final LinkMoves moves;

  CallbackController(
      UpstreamRequests upstreamRequests,
      AccountMatching accountMatching,
      Providers providers,
      ProviderRedirects providerRedirects,
      SessionOpener sessionOpener,
      SignIn signIn,
      FlowForms forms,
      FlowLinks links,
      SessionCookie cookie,
      Accounts accounts,
      Database database,
      Pages pages,
      Clock clock,
      Methods methods,
      LinkMoves moves) {
    this.upstreamRequests = upstreamRequests;
    this.accountMatching = accountMatching;
    this.providers = providers;
    this.providerRedirects = providerRedirects;
    this.sessionOpener = sessionOpener;
    this.signIn = signIn;
    this.forms = forms;
    this.links = links;
    this.cookie = cookie;
    this.accounts = accounts;
    this.database = database;
    this.pages = pages;
    this.clock = clock;
    this.methods = methods;
    this.moves = moves;
  }

  @GetMapping(Routes.UPSTREAM + "/{key}/callback")
  @Allowed(Who.ANYONE)
  void callback(@PathVariable String key, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Map<String, String> parameters = Parameters.all(request);
    String state = parameters.getOrDefault("state", "");
    UpstreamRequests.Stored stored = upstreamRequests.find(key, state).orElse(null);
    SealedForms.Opened<Flow> opened =
        stored == null ? null : links.open(request, stored.sealedFlow()).orElse(null);
    // In any other browser it would sign a stranger in, or link their account. An app brings no
    // cookie.
    if (stored == null
        || opened == null
        || !(opened.sameBrowser() || stored.upstreamRequest().appToApp())
        || request.getMethod().equals("HEAD")
        || !upstreamRequests.spend(state)) {
      pages.show(request, response, Page.notice("return_over").status(400));
      return;
    }
    Flow flow = opened.state();
    try {
      Provider provider =
          providers
              .find(key)
              .orElseThrow(() -> UpstreamFailure.down("Its entry has been disabled"));
      Assertion assertion = upstreamRequests.finish(provider, stored.upstreamRequest(), parameters);
      if (flow.answers().containsKey(ProviderRedirects.LINKING)) {
        pages.redirect(
            response, database.transaction(() -> link(request, response, flow, assertion)));
      } else if (stored.upstreamRequest().appToApp()) {
        Sessions.Opened session =
            database.transaction(
                () ->
                    sessionOpener.open(
                        flow.request().clientId(),
                        flow.request().parameters().tenant(),
                        proof(
                            accountMatching.of(assertion, null).linkedUserId(),
                            assertion,
                            stored.upstreamRequest()),
                        null,
                        flow.request().id()));
        signIn.resumeForApp(
            request,
            response,
            forms.client(flow.request()),
            SessionOpener.admitted(flow, session),
            session,
            opened.sameBrowser());
      } else {
        pages.redirect(
            response,
            links.url(
                request,
                response,
                database.transaction(
                    () -> admit(request, response, flow, assertion, stored.upstreamRequest()))));
      }
    } catch (UpstreamFailure failure) {
      providerRedirects.fail(request, response, flow, key, failure);
    }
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
    Sessions.Proof proof = proof(match.userId(), assertion, upstreamRequest);
    if (!match.needsLinking()) {
      return sessionOpener.admit(request, response, flow, proof);
    }
    var link =
        new PendingLink(
            match.userId(),
            assertion.identity(),
            assertion.mapping().provider().name(),
            proof,
            clock.instant().plus(PendingLink.LIFETIME));
    return flow.in(cookie.session(request).map(Session::id).orElse(null))
        .answered(PendingLink.NAME, Json.write(link))
        .answered(CredentialsStep.NAME, CredentialsStep.OTHER_ACCOUNT);
  }

  /**
   * Returns where to go next. The session is read under the account's lock, so that a reset either
   * comes first or after.
   */
  private String link(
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
