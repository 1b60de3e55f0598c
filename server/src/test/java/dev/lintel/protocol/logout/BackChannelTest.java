package dev.lintel.protocol.logout;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.openid.connect.sdk.claims.LogoutTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import dev.lintel.authn.sessions.SignedIn;
import dev.lintel.base.db.Purge;
import dev.lintel.testing.Api;
import dev.lintel.testing.Http;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackChannelTest extends ServerTest {
  @AutoClose private final Receiver receiver = new Receiver();
  private final Api ops = Api.admin(node);
  private final User user = node.user();

  private Relying app(Receiver at) throws Exception {
    return new Relying(node, clock, "backchannel_logout_uri: \"" + at.url() + "/logout\"");
  }

  private Tokens enter(Relying app) throws Exception {
    Screen page = app.open(browser, app.authorization("openid"));
    return app.tokens(app.ask(app.code(page.location() == null ? page.signIn(user) : page)));
  }

  private static SignedJWT token(Receiver.Call call) throws Exception {
    assertThat(call.header("Content-Type")).startsWith("application/x-www-form-urlencoded");
    return SignedJWT.parse(Http.query("?" + call.body()).get("logout_token"));
  }

  private static long waiting(Relying app) {
    return database.count("logouts where client_id = ?", app.id.getValue());
  }

  @Test // oidcc-backchannel-rp-initiated-logout
  void eachAppOfTheSessionIsToldOnceAndNoOther() throws Exception {
    Relying app = app(receiver);
    Relying second = app(receiver);
    Relying elsewhere = app(receiver);
    Tokens tokens = enter(app);
    enter(app);
    enter(second);
    elsewhere.ask(elsewhere.signIn(user, "openid")).expect(200);

    shop.logout(browser, "id_token_hint", tokens.id());
    Together.eventually("both are told", () -> waiting(app) + waiting(second) == 0);
    assertThat(receiver.calls).hasSize(2);
    SignedJWT first = token(receiver.calls.get(0));
    SignedJWT own =
        first.getJWTClaimsSet().getAudience().contains(app.id.getValue())
            ? first
            : token(receiver.calls.get(1));
    LogoutTokenClaimsSet claims =
        new LogoutTokenValidator(
                app.server.getIssuer(), app.id, JWSAlgorithm.RS256, app.serverKeys())
            .validate(own);

    assertThat(own.getHeader().getType()).hasToString("logout+jwt");
    assertThat(claims.toJSONObject())
        .containsEntry("sid", tokens.idClaims().get("sid"))
        .containsEntry("sub", tokens.idClaims().get("sub"))
        .doesNotContainKey("nonce");
    assertThat(shop.logout(node.browser(), "id_token_hint", own.serialize()).reply().status())
        .as("it is no ID token")
        .isEqualTo(400);
    assertThat(node.app("gateway").isActive(own.serialize())).as("nor an access token").isFalse();
    shop.userInfo(own.serialize()).expect(401);
    assertThat(waiting(elsewhere)).isOne();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "session_id",
        "user_id",
        "disabled",
        "deleted",
        "password reset",
        "another person",
        "idle",
        "account expired"
      })
  void whateverEndsTheSession(String how) throws Exception {
    Tokens tokens = enter(app(receiver));
    String route = "/users/" + tokens.userId();
    switch (how) {
      case "session_id" ->
          ops.post(
              "/revocations",
              "{'reason': 'Test', 'session_id': '%s'}",
              tokens.idClaims().get("sid"));
      case "user_id" ->
          ops.post("/revocations", "{'reason': 'Test', 'user_id': '%s'}", tokens.userId());
      case "disabled" -> ops.patch(route, "{'status': 'disabled'}");
      case "deleted" -> ops.delete(route);
      case "password reset" -> ops.post(route + "/password-reset", "{}");
      case "another person" -> shop.open(browser, "prompt", "login").signIn(node.user());
      case "idle" -> {
        database.update(
            "update sessions set expires_at = '2001-01-01' where user_id = ?", tokens.userId());
        node.application().service(Purge.class).run();
      }
      default -> {
        ops.patch(route, "{'valid_until': '%s'}", clock.instant().plusSeconds(5)).expect(200);
        clock.advanceSeconds(5);
        node.application().service(SignedIn.class).endThoseOfExpiredAccounts();
      }
    }
    assertThat(token(receiver.await(1).get(0)).getJWTClaimsSet().getClaim("sid"))
        .isEqualTo(tokens.idClaims().get("sid"));
  }

  @Test
  void anAppThatHangsHoldsUpNoOneAndOneThatFailsIsTriedAgainUntilADayHasPassed() throws Exception {
    try (Receiver slow = new Receiver()) {
      Relying app = app(receiver);
      enter(app(slow));
      Tokens tokens = enter(app);
      slow.hang();
      receiver.status = 500;

      assertThat(shop.logout(browser, "id_token_hint", tokens.id()).title())
          .isEqualTo("You are signed out");
      Together.eventually(
          "it has failed",
          () ->
              database.count("logouts where client_id = ? and failures = 1", app.id.getValue())
                  == 1);
      slow.answer();
      database.update("update logouts set failures = 7 where client_id = ?", app.id.getValue());
      clock.advanceSeconds(5);
      Together.eventually("it is given up", () -> waiting(app) == 0);

      assertThat(receiver.calls).hasSize(2);
      assertThat(
              ops.get("/audit-events?action=session.logout_undelivered&user_id=" + tokens.userId())
                  .each("details/reason"))
          .containsExactly("It answered 500");
    }
  }

  @Test
  void aSignOutThatRacesTheCodeLeavesNoAppWithTokensUntold() throws Exception {
    Relying app = app(receiver);
    for (int round = 0; round < 8; round++) {
      String hint = signIn().id();
      HTTPRequest redeem = app.token(app.code(app.open(browser, app.authorization("openid"))));
      Together.run(
          2,
          i ->
              i == 0
                  ? Relying.send(otherNode, redeem)
                  : shop.logout(browser, "id_token_hint", hint));
      assertThat(
              database.count("logouts where client_id = ? and due_at is null", app.id.getValue()))
          .isZero();
    }
    Together.eventually("all are told", () -> waiting(app) == 0);
  }
}
