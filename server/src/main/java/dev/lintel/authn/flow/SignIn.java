package dev.lintel.authn.flow;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.AuthorizationParameters;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.ConsentStep;
import dev.lintel.authn.steps.Gate;
import dev.lintel.authn.steps.ImpersonationCheck;
import dev.lintel.authn.steps.Methods;
import dev.lintel.authn.steps.PendingLink;
import dev.lintel.authn.steps.Prompt;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.authn.steps.StepResult;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.trail.hooks.Verdict;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Takes a browser through the gate, and hands the result to the app. */
@Service
public final class SignIn {
  private final Gate gate;
  private final SessionCookie cookie;
  private final Grants grants;
  private final AuthorizationResponder responder;
  private final FlowLinks links;
  private final StepPages stepPages;
  private final Pages pages;
  private final ProviderRedirects providerRedirects;
  private final Providers providers;
  private final ImpersonationCheck impersonation;
  private final PendingLinks linking;
  private final Issuer issuer;
  private final HookRefusals hookRefusals;
  private final SignInGrants signInGrants;

  SignIn(
      Gate gate,
      SessionCookie cookie,
      Grants grants,
      AuthorizationResponder responder,
      FlowLinks links,
      StepPages stepPages,
      Pages pages,
      ProviderRedirects providerRedirects,
      Providers providers,
      ImpersonationCheck impersonation,
      PendingLinks linking,
      Issuer issuer,
      HookRefusals hookRefusals,
      SignInGrants signInGrants) {
    this.impersonation = impersonation;
    this.providers = providers;
    this.providerRedirects = providerRedirects;
    this.gate = gate;
    this.cookie = cookie;
    this.grants = grants;
    this.responder = responder;
    this.links = links;
    this.stepPages = stepPages;
    this.pages = pages;
    this.linking = linking;
    this.issuer = issuer;
    this.hookRefusals = hookRefusals;
    this.signInGrants = signInGrants;
  }

  /** Pages get an address of their own, which unlike the app's request can be seen to be stale. */
  public void begin(
      HttpServletRequest request, HttpServletResponse response, Client client, SignInRequest signIn)
      throws IOException {
    if (signIn.parameters().has(Prompt.CREATE)) {
      Map<String, String> typed =
          Map.of("email", requireNonNullElse(signIn.parameters().loginHint(), ""));
      Flow flow =
          Flow.of(signIn)
              .withCodeVerification(
                  new CodeVerification(CodeVerification.Kind.REGISTRATION, typed, null));
      pages.redirect(response, links.url(request, response, flow));
      return;
    }
    AuthorizationParameters parameters = signIn.parameters();
    Optional<Provider> named = Optional.ofNullable(parameters.provider()).flatMap(providers::find);
    evaluate(
        request,
        response,
        client,
        Flow.of(signIn),
        cookie.session(request),
        (flow, attempt, page) -> {
          if (named.isPresent()
              && page.template().equals("signin")
              && attempt.membership() == null) {
            providerRedirects.redirect(
                request,
                response,
                flow,
                named.get(),
                parameters.insurer(),
                parameters.insurer() != null && client.opensApp(signIn.callback().redirectUri()));
          } else {
            pages.redirect(response, links.url(request, response, flow));
          }
        });
  }

  /** For one of Lintel's own pages, whose gate has just asked for something. */
  void send(
      HttpServletRequest request,
      HttpServletResponse response,
      SignInRequest signIn,
      @Nullable String tenantHint) {
    Flow flow =
        Flow.of(signIn)
            .forSession(
                cookie
                    .session(request)
                    .filter(session -> session.serves(null))
                    .map(Session::id)
                    .orElse(null));
    pages.redirect(
        response,
        links.url(
            request,
            response,
            tenantHint == null ? flow : flow.answered(Methods.TENANT_HINT, tenantHint)));
  }

  void resume(HttpServletRequest request, HttpServletResponse response, Client client, Flow started)
      throws IOException {
    if (grants.isRedeemed(started.request().id())) {
      showFinished(request, response, client, started.request().callback());
      return;
    }
    Optional<Verdict.Refusal> refusal = HookRefusals.in(started);
    if (refusal.isPresent()) {
      hookRefusals.show(request, response, client, started, refusal.get());
      return;
    }
    if (started.codeVerification() != null) {
      stepPages.show(request, response, started, client);
      return;
    }
    Flow settled =
        started.answers().containsKey(PendingLink.NAME)
            ? cookie
                .session(request)
                .map(session -> linking.settle(started, session.login()))
                .orElse(started)
            : started;
    evaluate(
        request,
        response,
        client,
        settled,
        cookie.session(request),
        (flow, attempt, page) -> {
          if (page.template().equals(HookRefusals.NAME)) {
            pages.redirect(response, links.url(request, response, flow));
          } else {
            stepPages.show(request, response, flow, attempt, page);
          }
        });
  }

  /**
   * After an insurer's app. Only the browser that left is shown a page, or a stranger could be led
   * to type their access code into this account.
   */
  public void resumeForApp(
      HttpServletRequest request,
      HttpServletResponse response,
      Client client,
      Flow admitted,
      Sessions.Opened session,
      boolean sameBrowser)
      throws IOException {
    evaluate(
        request,
        response,
        client,
        admitted,
        cookie.session(session),
        (flow, attempt, page) -> {
          if (sameBrowser) {
            cookie.set(response, session);
            pages.redirect(response, links.url(request, response, flow));
          } else {
            refuseForApp(request, response, flow);
          }
        });
  }

  /** It does not say which page, since whoever gets the answer may be a stranger. */
  public void refuseForApp(HttpServletRequest request, HttpServletResponse response, Flow flow)
      throws IOException {
    Optional<Verdict.Refusal> byHook = HookRefusals.in(flow);
    responder.refused(
        request,
        response,
        flow.request().callback(),
        byHook.map(Verdict.Refusal::error).orElse("interaction_required"),
        byHook
            .map(Verdict.Refusal::description)
            .orElse(
                "The person must be shown a page, which needs the cookies of the authorization request."));
  }

  /**
   * For a form that takes effect at once: the attempt, if that form's page is the one that the gate
   * asks for now.
   */
  Optional<SignInAttempt> attemptAt(
      String template, HttpServletRequest request, Client client, Flow flow) {
    Optional<Session> session =
        cookie
            .session(request)
            .filter(
                found -> found.id().equals(flow.sessionId()) && found.serves(flow.request().id()));
    Gate.Outcome outcome = gate.evaluate(attempt(client, flow, session));
    return outcome.result() instanceof StepResult.Ask ask && ask.page().template().equals(template)
        ? Optional.of(outcome.attempt())
        : Optional.empty();
  }

  private void evaluate(
      HttpServletRequest request,
      HttpServletResponse response,
      Client client,
      Flow given,
      Optional<Session> found,
      Asking asking)
      throws IOException {
    Optional<Session> session = found.filter(each -> each.serves(given.request().id()));
    Flow flow = given.forSession(session.map(Session::id).orElse(null));
    Callback callback = flow.request().callback();
    boolean silent = flow.request().parameters().has(Prompt.NONE);
    SignInAttempt attempt = attempt(client, flow, session);
    // Someone else has signed in meanwhile, or no one is signed in. Neither must land on this
    // person's page.
    if (flow.excludes(session.map(each -> each.login().userId()).orElse(null))) {
      pages.redirect(
          response, issuer.resolve(attempt.isForConsole() ? Routes.ADMIN : Routes.ACCOUNT));
      return;
    }
    // A device's approval is always one's own.
    Optional<Session> inBrowser = session.filter(each -> callback.device() == null);
    Optional<GrantState> asAnother =
        inBrowser.flatMap(each -> impersonation.running(each, attempt));
    Gate.Outcome outcome =
        impersonation
            .check(attempt, inBrowser, asAnother)
            .map(own -> new Gate.Outcome(own, attempt))
            .orElseGet(() -> gate.evaluate(attempt));
    StepResult result = outcome.result();
    if (result instanceof StepResult.Pass && attempt.isForAccount()) {
      pages.redirect(response, callback.redirectUri());
    } else if (result instanceof StepResult.Pass pass) {
      Optional<UUID> grantId;
      try {
        grantId =
            asAnother.isPresent()
                ? impersonation.grant(asAnother.get(), flow.request())
                : signInGrants.start(flow, session.orElseThrow(), pass.attempt());
      } catch (Verdict.Refused refused) {
        if (silent) {
          refuse(
              request,
              response,
              client,
              flow,
              refused.refusal().error(),
              refused.refusal().description());
        } else {
          asking.ask(
              HookRefusals.addedTo(flow, refused), pass.attempt(), Page.of(HookRefusals.NAME));
        }
        return;
      }
      if (grantId.isPresent()) {
        responder.granted(request, response, flow.request(), grantId.get());
      } else {
        showFinished(request, response, client, callback);
      }
    } else if (result instanceof StepResult.Refuse refusal) {
      refuse(request, response, client, flow, refusal.error(), refusal.description());
    } else if (result instanceof StepResult.Ask ask && silent) {
      String description = "The person must be shown a page, which prompt=none rules out.";
      refuse(request, response, client, flow, ask.silentError(), description);
    } else if (result instanceof StepResult.Ask ask) {
      asking.ask(flow, outcome.attempt(), ask.page());
    }
  }

  /**
   * No one is sent to an unvetted app before they have been told where that is (RFC 9700 4.11.2).
   */
  private void refuse(
      HttpServletRequest request,
      HttpServletResponse response,
      Client client,
      Flow flow,
      String error,
      String description)
      throws IOException {
    Callback callback = flow.request().callback();
    if (client.isUnvetted()
        && callback.device() == null
        && !flow.answers().containsKey(ConsentStep.NAME)) {
      throw new Problem(400, error, description);
    }
    responder.refused(request, response, callback, error, description);
  }

  private static SignInAttempt attempt(Client client, Flow flow, Optional<Session> session) {
    AuthorizationParameters parameters = flow.request().parameters();
    Callback callback = flow.request().callback();
    // Only the app that owns an https address can receive it, so there silence is safe.
    return new SignInAttempt(
        client,
        parameters,
        flow.answers(),
        session.map(Session::login),
        requireNonNullElse(
            flow.shown(), session.map(Session::lastContext).orElse(TenantContext.NONE)),
        callback,
        callback.device() == null
            && client.opensApp(callback.redirectUri())
            && !(parameters.has(Prompt.NONE) && callback.appLink()),
        null,
        null);
  }

  /** After the back button: the app has used this request's state and would refuse it now. */
  private void showFinished(
      HttpServletRequest request, HttpServletResponse response, Client client, Callback callback)
      throws IOException {
    pages.show(
        request,
        response,
        Page.notice("finished")
            .in(callback.locales())
            .with("client", client)
            .with(
                "link",
                callback.device() != null
                    ? null
                    : client.startAddress(callback.redirectUri()).orElse(null)));
  }

  private interface Asking {
    void ask(Flow flow, SignInAttempt attempt, Page page) throws IOException;
  }
}
