package dev.lintel.signin;

import dev.lintel.clients.Client;
import dev.lintel.clients.Scopes;
import dev.lintel.platform.Issuer;
import dev.lintel.platform.Problem;
import dev.lintel.providers.Provider;
import dev.lintel.sessions.Grant;
import dev.lintel.sessions.Login;
import dev.lintel.sessions.Session;
import dev.lintel.sessions.SessionCookie;
import dev.lintel.tenants.Seat;
import dev.lintel.web.Routes;
import dev.lintel.web.Texts;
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
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Puts Lintel's own pages behind the same gate as every app. */
@Service
public final class AccountGate {
  private static final Duration CONSOLE_SIGN_IN = Duration.ofHours(12);

  private final Gate gate;
  private final SignIn signIn;
  private final Admission admission;
  private final SessionCookie cookie;
  private final Freshness freshness;
  private final Issuer issuer;
  private final Clock clock;
  private final Excursions excursions;

  AccountGate(
      Gate gate,
      SignIn signIn,
      Admission admission,
      SessionCookie cookie,
      Freshness freshness,
      Issuer issuer,
      Clock clock,
      Excursions excursions) {
    this.excursions = excursions;
    this.gate = gate;
    this.signIn = signIn;
    this.admission = admission;
    this.cookie = cookie;
    this.freshness = freshness;
    this.issuer = issuer;
    this.clock = clock;
  }

  /**
   * The sign-in of this browser. If it will not do, the browser is sent to sign in and then to
   * {@code route}, and the result is empty.
   *
   * @param fresh whether it must be recent, and at the account's strongest level
   */
  public Optional<Login> enter(
      HttpServletRequest request, HttpServletResponse response, String route, boolean fresh)
      throws IOException {
    Optional<Login> login = login(request);
    boolean twoFactors =
        fresh && login.filter(found -> freshness.needsTwoFactors(found.userId())).isPresent();
    Wishes wishes = wishes(fresh ? freshness.window().toSeconds() : null, twoFactors, null);
    if (passes(login, wishes)) {
      return login;
    }
    signIn.begin(request, response, client(), signInRequest(request, route, wishes));
    return Optional.empty();
  }

  /**
   * Like {@link #enter}, for the console: the sign-in must be from the last twelve hours, and meet
   * the rules for staff and those of the tenant, if one is named.
   */
  public Optional<Session> enterConsole(
      HttpServletRequest request,
      HttpServletResponse response,
      String route,
      @Nullable String tenant,
      @Nullable String profile)
      throws IOException {
    Optional<Session> session = cookie.session(request).filter(found -> found.serves(null));
    Wishes wishes =
        new Wishes(
            List.of(Scopes.ADMIN),
            Set.of(),
            CONSOLE_SIGN_IN.toSeconds(),
            false,
            null,
            null,
            tenant,
            profile,
            null,
            null,
            null);
    Verdict verdict = walk(session.map(Session::login), wishes);
    if (verdict instanceof Verdict.Pass) {
      return session;
    } else if (verdict instanceof Verdict.Refuse refusal) {
      throw Problem.forbidden(refusal.description());
    }
    signIn.begin(request, response, client(), signInRequest(request, route, wishes));
    return Optional.empty();
  }

  /**
   * Opens the session of someone who has just chosen their password. Must run in that transaction.
   */
  public void admitWithPassword(
      HttpServletRequest request, HttpServletResponse response, UUID userId) {
    admission.admit(
        request,
        response,
        Flow.of(signInRequest(request, Routes.ACCOUNT, wishes(null, false, null))),
        userId,
        "password",
        List.of("pwd"));
  }

  /** The sign-in of this browser, if it is complete. */
  public Optional<Login> signedIn(HttpServletRequest request) {
    return cookie
        .session(request)
        .map(Session::login)
        .filter(login -> passes(Optional.of(login), wishes(null, false, null)));
  }

  /** Sends the browser to sign in, whoever is signed in now, and then to {@code route}. */
  public void signInAs(
      HttpServletRequest request, HttpServletResponse response, String address, String route)
      throws IOException {
    signIn.begin(
        request, response, client(), signInRequest(request, route, wishes(0L, false, address)));
  }

  /**
   * Opens the session of someone whose mailbox has just made them an account. Must run in that
   * transaction.
   */
  public void admitNew(
      HttpServletRequest request, HttpServletResponse response, UUID userId, boolean withPassword) {
    Flow flow = Flow.of(signInRequest(request, Routes.ACCOUNT, wishes(null, false, null)));
    admission.admit(
        request,
        response,
        flow,
        userId,
        (withPassword ? Detour.Kind.REGISTRATION : Detour.Kind.EMAIL_CODE).key(),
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
        Flow.of(signInRequest(request, route, wishes(null, false, null)))
            .in(login.sessionId())
            .answered(Excursions.LINKING, login.userId().toString())
            .answered(Excursions.LINKED_PROVIDER, provider.key());
    excursions.depart(request, response, flow, provider, null, false);
  }

  private Optional<Login> login(HttpServletRequest request) {
    return cookie.session(request).filter(session -> session.serves(null)).map(Session::login);
  }

  private boolean passes(Optional<Login> login, Wishes wishes) {
    return walk(login, wishes) instanceof Verdict.Pass;
  }

  private Verdict walk(Optional<Login> login, Wishes wishes) {
    return gate.walk(
            new Visit(client(), wishes, Map.of(), login, Seat.NONE, null, false, null, null))
        .verdict();
  }

  private SignInRequest signInRequest(HttpServletRequest request, String route, Wishes wishes) {
    Callback back =
        Callback.to(issuer.resolve(route), Texts.bounded(request.getParameter("ui_locales")), null);
    return new SignInRequest(
        UUID.randomUUID(),
        clock.instant(),
        Client.ACCOUNT_PAGES,
        List.of(),
        List.of(),
        wishes,
        back,
        Grant.CodeTerms.NONE);
  }

  private Client client() {
    return Client.accountPages(issuer.resolve(Routes.ACCOUNT));
  }

  private static Wishes wishes(
      @Nullable Long maxAge, boolean twoFactors, @Nullable String loginHint) {
    return new Wishes(
        List.of(), Set.of(), maxAge, twoFactors, loginHint, null, null, null, null, null, null);
  }
}
