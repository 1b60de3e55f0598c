package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.function.Executable;

/**
 * What Lintel hands out and must honour later. Each method obtains one thing, and returns its use,
 * which may reach another release. They ask only for what every release offers.
 */
record IssuedByRelease(Balancer lintel, String issuer, Mailbox mailbox, Queue<User> people) {
  private static final String NEW_PASSWORD = "a quite different phrase";

  List<Executable> obtainAll() {
    return List.of(
        password(),
        session(),
        tokens(),
        machineToken(),
        apiKey(),
        invitationLink(),
        undoLink(),
        authenticator(),
        signInPage(),
        secondFactorPage(),
        resetCode(),
        accountPage());
  }

  /** A teacher in north, whom nothing else uses. */
  User person() {
    return people.remove();
  }

  Tokens signIn(User user) {
    return redeem(open(lintel.browser()).signIn(user));
  }

  private Executable password() {
    User guest = User.fresh();
    join(invite(guest), guest);
    return () -> assertIsTeacher(guest);
  }

  private Executable session() {
    Browser browser = lintel.browser();
    Tokens first = redeem(open(browser).signIn(person()));
    return () -> {
      assertThat(redeem(open(lintel.routed(browser), "prompt", "none")).userId())
          .isEqualTo(first.userId());
      lintel.app("shop").logout(browser, "id_token_hint", first.id());
      assertThat(open(browser, "prompt", "none").error()).isEqualTo("login_required");
    };
  }

  private Executable tokens() {
    Tokens tokens = signIn(person());
    return () -> {
      assertSigned(tokens.id());
      assertSigned(tokens.access());
      assertThat(lintel.app("shop").userInfo(tokens.access()).expect(200).text("sub"))
          .isEqualTo(tokens.userId().toString());
      Tokens next = lintel.app("shop").refresh(tokens.refresh()).tokens();
      Tokens last = lintel.app("shop").refresh(next.refresh()).tokens();
      assertThat(lintel.app("api").isActive(last.access())).isTrue();
      lintel.app("shop").revoke(last.refresh()).expect(200);
      assertThat(lintel.app("api").isActive(tokens.access())).isFalse();
    };
  }

  private Executable machineToken() {
    String token = lintel.app("ops").machineToken().tokens().access();
    return () ->
        lintel.next().get("/api/v1/tenants", "Authorization", "Bearer " + token).expect(200);
  }

  private Executable apiKey() {
    Reply made =
        lintel
            .api("POST", "/tenants/north/api-keys", "{'audience': ['api'], 'roles': ['teacher']}")
            .expect(201);
    return () -> {
      assertThat(lintel.app("api").introspect(made.text("key")).json())
          .containsEntry("active", true)
          .containsEntry("permissions", List.of("students.create"));
      lintel.api("DELETE", "/tenants/north/api-keys/" + made.text("id"), null).expect(204);
      assertThat(lintel.app("api").isActive(made.text("key"))).isFalse();
    };
  }

  private Executable invitationLink() {
    User guest = User.fresh();
    String link = invite(guest);
    return () -> {
      join(link, guest);
      assertIsTeacher(guest);
    };
  }

  private Executable undoLink() {
    User user = person();
    String address = User.fresh().email();
    account("/email", user).submit("email", address).submit("code", mailbox.next(address).code());
    String link = Jsoup.parse(mailbox.next(user.email()).html()).expectFirst("a").attr("href");
    return () -> {
      assertThat(accountsAt(address)).hasSize(1);
      lintel.browser().open(link).submit();
      assertThat(accountsAt(address)).isEmpty();
      assertThat(accountsAt(user.email())).hasSize(1);
    };
  }

  private Executable authenticator() {
    User user = person();
    Screen setup = account("/authenticator", user);
    AuthenticatorApp phone = AuthenticatorApp.from(setup);
    String recoveryCode = recoveryCode(setup.submit("code", phone.code(Instant.now())));
    return () -> {
      // The code of this half minute may be spent, and the next one is accepted already.
      for (String code : List.of(phone.code(Instant.now().plusSeconds(30)), recoveryCode)) {
        assertThat(redeem(open(lintel.browser()).signIn(user).submit("code", code)).idClaims())
            .containsEntry("acr", "2");
      }
      assertThat(open(lintel.browser()).signIn(user).submit("code", recoveryCode).alert())
          .isNotEmpty();
    };
  }

  private Executable signInPage() {
    User user = person();
    Screen page = open(lintel.browser());
    return () -> redeem(lintel.routed(page).signIn(user));
  }

  private Executable secondFactorPage() {
    User user = person();
    Screen setup = account("/authenticator", user);
    String code =
        recoveryCode(setup.submit("code", AuthenticatorApp.from(setup).code(Instant.now())));
    Screen page = open(lintel.browser()).signIn(user);
    return () -> redeem(lintel.routed(page).submit("code", code));
  }

  private Executable resetCode() {
    User user = person();
    Screen page =
        open(lintel.browser()).follow("Forgot password?").submit("username", user.email());
    String code = mailbox.next(user.email()).code();
    return () -> {
      redeem(lintel.routed(page).submit("code", code).submit("password", NEW_PASSWORD));
      signIn(new User(user.username(), NEW_PASSWORD));
    };
  }

  private Executable accountPage() {
    String address = User.fresh().email();
    Screen page = account("/email", person()).submit("email", address);
    String code = mailbox.next(address).code();
    return () -> {
      lintel.routed(page).submit("code", code);
      assertThat(accountsAt(address)).hasSize(1);
    };
  }

  String invite(User guest) {
    String body = "{'email': '%s', 'roles': ['teacher']}";
    lintel.api("POST", "/tenants/north/invitations", body, guest.email()).expect(201);
    return mailbox.next(guest.email()).link();
  }

  void join(String link, User guest) {
    lintel.browser().open(link).submit("decision", "allow", "password", guest.password());
  }

  private void assertIsTeacher(User user) {
    assertThat(signIn(user).accessClaims())
        .containsEntry("tenant", "north")
        .containsEntry("roles", List.of("teacher"));
  }

  private void assertSigned(String token) throws Exception {
    SignedJWT jwt = SignedJWT.parse(token);
    String address = lintel.next().get("/.well-known/openid-configuration").text("jwks_uri");
    JWKSet keys = JWKSet.parse(lintel.next().get(address.substring(issuer.length())).body());
    assertThat(
            jwt.verify(
                new RSASSAVerifier(keys.getKeyByKeyId(jwt.getHeader().getKeyID()).toRSAKey())))
        .isTrue();
  }

  private static String recoveryCode(Screen page) {
    assertThat(page.html().select(".codes code")).as(page.text()).isNotEmpty();
    return page.html().expectFirst(".codes code").text();
  }

  private List<String> accountsAt(String address) {
    return lintel.get("/users?email=" + address).each("id");
  }

  private Screen account(String route, User user) {
    return lintel.browser().open(issuer + "/account" + route).signIn(user);
  }

  private Screen open(Browser browser, String... changes) {
    return lintel.app("shop").open(browser, changes);
  }

  private Tokens redeem(Screen result) {
    return lintel.app("shop").tokens(result);
  }
}
