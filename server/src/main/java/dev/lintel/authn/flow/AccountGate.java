package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.steps.AuthorizationParameters;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.ConfinedAccounts;
import dev.lintel.authn.steps.Freshness;
import dev.lintel.authn.steps.Gate;
import dev.lintel.authn.steps.Prompt;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.authn.steps.StepResult;
import dev.lintel.authn.steps.StrengthStep;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.ChosenLanguage;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Accounts;
import dev.lintel.federation.connections.Provider;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Puts Lintel's own pages behind the same gate as every app. */
@Service
public final class AccountGate {
  private static final Duration CONSOLE_SIGN_IN = Duration.ofHours(12);
  private static final AuthorizationParameters ANY_SESSION =
      new AuthorizationParameters(
          List.of(), Set.of(), null, false, null, null, null, null, null, null, null);

  /** What a page needs of the sign-in. */
  public enum Needs {
    SESSION(false),
    /** One that speaks for the whole account, which a confined one seldom does. */
    WHOLE_ACCOUNT(false),
    /** That, and fresh: recent, and at the account's strongest level. */
    FRESH_WHOLE_ACCOUNT(true),
    /** Fresh, and never confined. */
    FRESH_SIGN_IN(true);

    private final boolean fresh;

    Needs(boolean fresh) {
      this.fresh = fresh;
    }
  }

  private final Gate gate;
  private final SignIn signIn;
  private final SessionOpener sessionOpener;
  private final SessionCookie cookie;
  private final Freshness freshness;
  private final Issuer issuer;
  private final Clock clock;
  private final ProviderRedirects providerRedirects;
  private final ConfinedAccounts confined;
  private final ChosenLanguage language;
  private final Accounts accounts;
  private final FlowLinks links;
  private final Pages pages;

  AccountGate(
      Gate gate,
      SignIn signIn,
      SessionOpener sessionOpener,
      SessionCookie cookie,
      Freshness freshness,
      Issuer issuer,
      Clock clock,
      ProviderRedirects providerRedirects,
      ConfinedAccounts confined,
      ChosenLanguage language,
      Accounts accounts,
      FlowLinks links,
      Pages pages) {
    this.providerRedirects = providerRedirects;
    this.gate = gate;
    this.signIn = signIn;
    this.sessionOpener = sessionOpener;
    this.cookie = cookie;
    this.freshness = freshness;
    this.issuer = issuer;
    this.clock = clock;
    this.confined = confined;
    this.language = language;
    this.accounts = accounts;
    this.links = links;
    this.pages = pages;
  }

  /**
   * The sign-in of this browser. If it will not do, the browser is sent to sign in and then to
   * {@code route}, and the result is empty. Someone who is signed in already is asked to confirm
   * that it is them, and no other account is accepted.
   */
  public Optional<Login> enter(
      HttpServletRequest request,
      HttpServletResponse response,
      Supplier<String> route,
      Needs needs) {
    Optional<Login> login = login(request);
    boolean unconfined =
        needs == Needs.FRESH_SIGN_IN
            || (needs != Needs.SESSION
                && login
                    .filter(found -> !confined.speaksForAll(found.userId(), found.confinement()))
                    .isPresent());
    AuthorizationParameters parameters =
        new AuthorizationParameters(
            unconfined ? List.of(Scopes.ACCOUNT) : List.of(),
            Set.of(),
            needs.fresh ? freshness.window().toSeconds() : null,
            needs.fresh
                && login.filter(found -> freshness.needsTwoFactors(found.userId())).isPresent(),
            null,
            needs == Needs.SESSION ? null : subject(login),
            null,
            null,
            null,
            null,
            null);
    if (passes(login, parameters)) {
      return login;
    }
    signIn.send(request, response, signInRequest(request, route.get(), parameters), null);
    return Optional.empty();
  }

  /**
   * Like {@link #enter}, for the console: the sign-in must be from the last twelve hours, and meet
   * the rules for staff and those of the tenant, if one is named.
   *
   * @param tenantHint the tenant in the address, whose providers the sign-in page offers
   */
  public Optional<Session> enterConsole(
      HttpServletRequest request,
      HttpServletResponse response,
      String route,
      @Nullable String tenant,
      @Nullable String profile,
      @Nullable String tenantHint) {
    Optional<Session> session = cookie.session(request).filter(found -> found.serves(null));
    AuthorizationParameters parameters =
        new AuthorizationParameters(
            List.of(Scopes.ADMIN),
            Set.of(),
            CONSOLE_SIGN_IN.toSeconds(),
            false,
            null,
            subject(
                session
                    .map(Session::login)
                    .filter(login -> login.time().plus(CONSOLE_SIGN_IN).isBefore(clock.instant()))),
            tenant,
            profile,
            null,
            null,
            null);
    StepResult result = evaluate(session.map(Session::login), parameters);
    if (result instanceof StepResult.Pass) {
      return session;
    } else if (result instanceof StepResult.Refuse refusal) {
      throw Problem.forbidden(refusal.description());
    }
    signIn.send(request, response, signInRequest(request, route, parameters), tenantHint);
    return Optional.empty();
  }

  /**
   * Opens the session of someone who has just chosen their password. Must run in that transaction.
   */
  public void admitWithPassword(
      HttpServletRequest request, HttpServletResponse response, UUID userId) {
    sessionOpener.admit(
        request,
        response,
        Flow.of(signInRequest(request, Routes.ACCOUNT, ANY_SESSION)),
        userId,
        LoginMethod.PASSWORD,
        List.of("pwd"));
  }

  /** The sign-in of this browser, if it is complete. */
  public Optional<Login> signedIn(HttpServletRequest request) {
    return login(request).filter(login -> passes(Optional.of(login), ANY_SESSION));
  }

  /** Sends the browser to sign in, whoever is signed in now, and then to {@code route}. */
  public void signInAs(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable String address,
      String tenant,
      String route) {
    AuthorizationParameters parameters =
        new AuthorizationParameters(
            List.of(),
            Set.of(Prompt.LOGIN),
            null,
            false,
            address,
            null,
            null,
            null,
            null,
            null,
            null);
    signIn.send(request, response, signInRequest(request, route, parameters), tenant);
  }

  /**
   * Opens the session of someone whose mailbox has just made them an account. Must run in that
   * transaction.
   */
  public void admitNew(
      HttpServletRequest request, HttpServletResponse response, UUID userId, boolean withPassword) {
    Flow flow = Flow.of(signInRequest(request, Routes.ACCOUNT, ANY_SESSION));
    sessionOpener.admit(
        request,
        response,
        flow,
        userId,
        withPassword ? LoginMethod.REGISTRATION : LoginMethod.EMAIL_CODE,
        List.of("otp"));
  }

  /**
   * Sends someone whose sign-in is fresh to the provider, and once it is linked to {@code route}.
   */
  public void link(
      HttpServletRequest request,
      HttpServletResponse response,
      Login login,
      Provider provider,
      String route)
      throws IOException {
    Flow flow =
        Flow.of(signInRequest(request, route, ANY_SESSION))
            .forSession(login.sessionId())
            .answered(ProviderRedirects.LINKING, login.userId().toString())
            .answered(ProviderRedirects.LINKED_PROVIDER, provider.key());
    providerRedirects.redirect(request, response, flow, provider, null, false);
  }

  /**
   * Sends the browser to the page that shows new recovery codes, if there are any, and then to
   * {@code route}. A reload there shows the same ones.
   */
  public void showRecoveryCodes(
      HttpServletRequest request,
      HttpServletResponse response,
      Login login,
      List<String> codes,
      String route) {
    Flow flow =
        Flow.of(signInRequest(request, route, ANY_SESSION))
            .forSession(login.sessionId())
            .answered(StrengthStep.RECOVERY_CODES, String.join(" ", codes));
    pages.redirect(
        response, codes.isEmpty() ? issuer.resolve(route) : links.url(request, response, flow));
  }

  private Optional<Login> login(HttpServletRequest request) {
    return cookie.session(request).filter(session -> session.serves(null)).map(Session::login);
  }

  /**
   * Someone who is only half signed in gets the ordinary pages, and may still choose another
   * account.
   */
  private @Nullable String subject(Optional<Login> login) {
    return login
        .filter(found -> passes(login, ANY_SESSION))
        .map(found -> found.userId().toString())
        .orElse(null);
  }

  private boolean passes(Optional<Login> login, AuthorizationParameters parameters) {
    return evaluate(login, parameters) instanceof StepResult.Pass;
  }

  private StepResult evaluate(Optional<Login> login, AuthorizationParameters parameters) {
    return gate.evaluate(
            new SignInAttempt(
                client(), parameters, Map.of(), login, TenantContext.NONE, null, false, null, null))
        .result();
  }

  private SignInRequest signInRequest(
      HttpServletRequest request, String route, AuthorizationParameters parameters) {
    Callback back =
        Callback.to(
            issuer.resolve(route),
            language.of(
                request,
                login(request)
                    .flatMap(login -> accounts.find(login.userId()))
                    .map(account -> account.person().languages())
                    .orElse("")),
            null);
    return new SignInRequest(
        UUID.randomUUID(),
        clock.instant(),
        Client.ACCOUNT_PAGES,
        List.of(),
        List.of(),
        parameters,
        back,
        Grant.CodeParameters.NONE);
  }

  private Client client() {
    return Client.accountPages(issuer.resolve(Routes.ACCOUNT));
  }
}
