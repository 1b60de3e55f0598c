package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With {@code access_token_typ: JWT}, access tokens and ID tokens have the same header. */
class AccessTokenTypeTest extends ServerTest {
  private final App app = node.app("plain-" + UUID.randomUUID());
  private final Api ops = Api.admin(node);
  private final String route = "/clients/" + app.id();

  @BeforeEach
  void register() {
    node.apply(
        """
        clients:
          - {client_id: %s, client_secret: "${SECRET}", redirect_uris: "%s", access_token_typ: JWT,
             scope: "openid email orders lintel:account",
             grant_types: [authorization_code, refresh_token, client_credentials, "urn:ietf:params:oauth:grant-type:token-exchange"]}
        """
            .formatted(app.id(), App.CALLBACK));
  }

  private Reply exchange(String token) {
    return app.machineToken(
        "grant_type", "urn:ietf:params:oauth:grant-type:token-exchange",
        "subject_token_type", "urn:ietf:params:oauth:token-type:jwt",
        "subject_token", token);
  }

  private static Reply check(String token) {
    return node.get("/gateway/check", "Authorization", "Bearer " + token);
  }

  @Test
  void everyAccessTokenOfTheClientHasItAndWorksAtLintel() {
    Tokens tokens = app.signIn(node.user());

    assertThat(
            List.of(
                tokens.access(),
                app.refresh(tokens.refresh()).tokens().access(),
                app.machineToken("scope", "orders").tokens().access(),
                exchange(tokens.access()).tokens().access()))
        .allSatisfy(
            token -> {
              assertThat(Tokens.part(token, 0)).containsEntry("typ", "JWT");
              assertThat(app.isActive(token)).isTrue();
              check(token).expect(200);
            });
    app.userInfo(tokens.access()).expect(200);
    new Api(node, app.signIn(node.user(), "scope", "lintel:account").access())
        .get("/me")
        .expect(200);
    app.revoke(tokens.access());
    assertThat(app.isActive(tokens.access())).isFalse();
  }

  @Test
  void anIdTokenPassesNowhereForAnAccessToken() {
    String id = app.signIn(node.user(), "claims", "{\"id_token\":{\"client_id\":null}}").id();

    assertThat(app.isActive(id)).isFalse();
    assertThat(node.app("gateway").isActive(id)).isFalse();
    app.userInfo(id).expect(401);
    check(id).expect(401);
    new Api(node, id).get("/me").expect(401);
    assertThat(exchange(id).error()).isEqualTo("invalid_request");
  }

  @Test
  void anAccessTokenIsNoHintThoughItsAudienceIsTheClient() {
    Tokens tokens = app.tokens(app.open(browser).signIn(node.user()));
    assertThat(tokens.accessClaims()).containsEntry("aud", app.id());

    assertThat(app.open(browser, "id_token_hint", tokens.access()).error())
        .isEqualTo("invalid_request");
    app.logout(browser, "id_token_hint", tokens.access()).reply().expect(400);
    assertThat(app.open(browser, "id_token_hint", tokens.id()).result()).containsKey("code");
  }

  @Test
  void nobodyCanGiveAnIdTokenTheClaimThatMarksAnAccessToken() {
    ops.patch(
            route,
            "{'token_claims': [{'name': 'client_id', 'value': 'client.id', 'in': ['id_token']}]}")
        .expect(400);
    assertThatThrownBy(() -> node.apply("attributes: [{key: client_id, scope: email}]"))
        .hasMessageContaining("a claim of its own");
  }

  @Test
  void tokensOutliveAChangeOfTheSetting() {
    String before = app.machineToken("scope", "orders").tokens().access();

    assertThat(ops.patch(route, "{'access_token_typ': 'logout+jwt'}").expect(400).body())
        .contains("access_token_typ", "at+jwt");
    assertThat(ops.patch(route, "{'access_token_typ': null}").text("access_token_typ"))
        .isEqualTo("at+jwt");

    assertThat(Tokens.part(app.machineToken().tokens().access(), 0)).containsEntry("typ", "at+jwt");
    assertThat(app.isActive(before)).isTrue();
  }
}
