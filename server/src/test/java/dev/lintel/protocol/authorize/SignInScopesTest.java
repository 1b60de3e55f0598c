package dev.lintel.protocol.authorize;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.device.DeviceCode;
import com.nimbusds.oauth2.sdk.device.DeviceCodeGrant;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import dev.lintel.directory.clients.Client;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Http;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a sign-in is for when it asks for too much, or for nothing. */
class SignInScopesTest extends ServerTest {
  private App client(String scope) {
    String id = "scoped-" + UUID.randomUUID();
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', redirect_uris: '%s', grant_types: [authorization_code, refresh_token], require_consent: true, scope: '%s'}]"
            .formatted(id, App.CALLBACK, scope));
    return node.app(id);
  }

  private Reply allow(App app, String scope) {
    return app.redeem(
        app.open(node.browser(), "scope", scope).signIn(node.user()).choose("decision", "allow"));
  }

  private static Reply notes(App app) {
    return Api.admin(node).get("/audit-events?action=request.scope_dropped&resource=" + app.id());
  }

  @Test
  void whatTheClientLacksIsDroppedAndTheAnswerTells() {
    App app = client("openid email");
    Screen consent =
        app.open(browser, "scope", "openid email groups offline_access").signIn(node.user());
    Reply reply = app.redeem(consent.choose("decision", "allow"));

    assertThat(consent.text()).doesNotContain("groups");
    assertThat(reply.text("scope")).isEqualTo("openid email");
    assertThat(reply.tokens().accessClaims()).containsEntry("scope", "openid email");
    app.logout(browser, "id_token_hint", reply.tokens().id());
    assertThat(app.refresh(reply.tokens().refresh()).error())
        .as("not offline")
        .isEqualTo("invalid_grant");
  }

  @Test
  void aRefreshMayRepeatWhatWasDroppedAndStillCannotWiden() {
    App app = client("openid email orders");
    String token = allow(app, "openid email groups").tokens().refresh();

    for (String scope : List.of("openid orders", "groups", "openid lintel:admin")) {
      Reply refusal = app.refresh(token, "scope", scope);
      assertThat(refusal.error()).isEqualTo("invalid_scope");
      assertThat(refusal.text("error_description"))
          .contains("'" + scope.replace("openid ", "") + "'");
    }
    assertThat(app.refresh(token, "scope", "openid email groups").text("scope"))
        .isEqualTo("openid email");
  }

  @Test
  void givingTheClientADroppedScopeBreaksNoRefreshAndWidensNone() {
    App app = client("openid email");
    String token = allow(app, "openid email groups").tokens().refresh();

    Api.admin(node).patch("/clients/" + app.id(), "{'scope': 'openid email groups'}").expect(200);

    assertThat(app.refresh(token, "scope", "groups").error()).isEqualTo("invalid_scope");
    assertThat(app.refresh(token, "scope", "openid email groups").text("scope"))
        .isEqualTo("openid email");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "openid groups lintel:admin | 'lintel:admin'",
        "openid lintel:unheard-of | 'lintel:unheard-of'",
        "groups roles | 'groups', 'roles'",
        "a b c d e f g | 'a', 'b', 'c', 'd', 'e' and 2 more"
      })
  void toLackOneOfLintelsOrAllIsAnErrorThatNamesThem(String scope, String named) {
    assertThat(shop.open(browser, "scope", scope).result())
        .containsEntry("error", "invalid_scope")
        .containsEntry("error_description", "The client's scope lacks " + named + ".");
  }

  @Test
  void commasSeparateToo() {
    assertThat(shop.signIn(node.user(), "scope", "openid,email, orders").accessClaims())
        .containsEntry("scope", "openid email orders");
    assertThat(node.app("machine").machineToken("scope", "orders,stock").text("scope"))
        .isEqualTo("orders stock");
  }

  @Test
  void aPushedAndASignedRequestDropAlike() throws Exception {
    Relying client = new Relying(node, clock, "");
    var request = client.authorization("openid groups");
    var claims =
        new JWTClaimsSet.Builder(request.build().toJWTClaimsSet())
            .issuer(client.id.getValue())
            .audience(node.issuer())
            .expirationTime(client.in(60));
    var signed =
        new AuthenticationRequest.Builder(Relying.sign(client.key, claims), client.id)
            .endpointURI(client.server.getAuthorizationEndpointURI());
    signIn();

    for (var way : List.of(client.pushed(client.push(request)), signed)) {
      assertThat(client.ask(client.code(client.open(browser, way))).text("scope"))
          .isEqualTo("openid");
    }
  }

  @ParameterizedTest
  @CsvSource({"openid groups, openid", "'', openid email stock"})
  void soDoesADevice(String asked, String given) throws Exception {
    Relying tv =
        new Relying(
            node,
            clock,
            "scope: 'openid email stock lintel:account', token_endpoint_auth_method: none, grant_types: ['"
                + Client.DEVICE_CODE
                + "']");
    Reply codes =
        node.post(
            "/oauth2/device_authorization",
            Http.encode(Map.of("client_id", tv.id.getValue(), "scope", asked)));
    browser
        .open(codes.text("verification_uri_complete"))
        .signIn(node.user())
        .choose("decision", "allow");

    assertThat(tv.ask(new DeviceCodeGrant(new DeviceCode(codes.text("device_code")))).text("scope"))
        .isEqualTo(given);
  }

  @Test
  void withoutAScopeItIsTheClientsButForThoseThatMustBeNamed() {
    node.apply(
        "attributes: [{key: blood_group, scope: blood, sensitive: true}, {key: shoe_width, scope: shoes}]");
    App app = client("openid email shoes blood offline_access health.insurance lintel:account");

    Reply reply = allow(app, null);
    assertThat(reply.text("scope")).isEqualTo("openid email shoes");
    assertThat(app.userInfo(reply.tokens().access()).json()).containsKey("email");
    assertThat(allow(app, "").text("scope")).isEqualTo("openid email shoes");
    assertThat(allow(app, "blood offline_access").text("scope")).isEqualTo("blood offline_access");
    assertThat(notes(app).each("details/scopes")).isEmpty();
  }

  @Test
  void theSameValuesAreRecordedOnceAnHourAndWithinBounds() {
    App app = client("openid");
    app.open(browser, "scope", "openid groups");
    app.open(browser, "scope", "openid groups");
    assertThat(notes(app).each("details/scopes")).containsExactly("[\"groups\"]");

    clock.advance(Duration.ofHours(1));
    app.open(browser, "scope", "openid groups");
    app.open(
        browser,
        "scope",
        "openid " + "a".repeat(5000) + " lcs_" + "s".repeat(43) + " m n o p q r s t u v w");
    assertThat(notes(app).each("details/scopes")).hasSize(3);
    assertThat(notes(app).texts("/items/0/details/scopes"))
        .hasSize(10)
        .startsWith("a".repeat(200) + "...", "[removed]");
  }
}
