package dev.lintel.signin;

import dev.lintel.clients.Client;
import dev.lintel.platform.Issuer;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Puts Lintel's own account pages behind the same gate as every app. */
@Service
public final class AccountGate {
  private final Gate gate;
  private final SignIn signIn;
  private final SessionCookie cookie;
  private final Freshness freshness;
  private final Issuer issuer;
  private final Clock clock;

  AccountGate(
      Gate gate,
      SignIn signIn,
      SessionCookie cookie,
      Freshness freshness,
      Issuer issuer,
      Clock clock) {
    this.gate = gate;
    this.signIn = signIn;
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
    Optional<Login> login = cookie.session(request).map(Session::login);
    boolean twoFactors =
        fresh && login.filter(found -> freshness.needsTwoFactors(found.userId())).isPresent();
    Wishes wishes =
        new Wishes(
            List.of(),
            Set.of(),
            fresh ? freshness.window().toSeconds() : null,
            twoFactors,
            null,
            null,
            null,
            null);
    Client client = Client.accountPages(issuer.resolve(Routes.ACCOUNT));
    if (gate.walk(new Visit(client, wishes, Map.of(), login, Seat.NONE, false, null, null))
            .verdict()
        instanceof Verdict.Pass) {
      return login;
    }
    Callback back =
        new Callback(
            issuer.resolve(route),
            false,
            false,
            null,
            Texts.bounded(request.getParameter("ui_locales")));
    signIn.begin(
        request,
        response,
        client,
        new SignInRequest(
            UUID.randomUUID(),
            clock.instant(),
            client.clientId(),
            List.of(),
            List.of(),
            wishes,
            back,
            new Grant.CodeTerms(null, null, null)));
    return Optional.empty();
  }
}
