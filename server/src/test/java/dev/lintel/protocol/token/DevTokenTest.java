package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.HookService;
import dev.lintel.testing.Http;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevTokenTest extends ServerTest {
  private static Reply ask(Node at, String body, Object... values) {
    return at.post("/dev/token", Api.json(body, values), "Content-Type", "application/json");
  }

  @Test
  void theTokensAreThoseOfASignInAndRefreshAndSwitch() {
    User kim =
        node.user(
            "{tenant: north, profiles: [{key: staff, roles: [teacher]}, {key: parent}]}",
            "{tenant: south}");
    Tokens real = shop.signIn(kim, "tenant", "north", "profile", "staff", "scope", "openid email");

    Reply reply =
        ask(
            node,
            "{'email': '%s', 'client_id': 'shop', 'tenant': 'north', 'profile': 'staff', 'scope': 'openid email'}",
            kim.email());

    Tokens tokens = reply.expect(200).tokens();
    assertThat(reply.json())
        .containsEntry("token_type", "Bearer")
        .containsEntry("scope", "openid email")
        .containsKey("expires_in");
    assertThat(reply.header("Cache-Control")).isEqualTo("no-store");
    assertThat(tokens.accessClaims()).containsOnlyKeys(real.accessClaims().keySet());
    for (String claim :
        List.of("sub", "aud", "tenant", "active_profile", "roles", "amr", "login_method")) {
      assertThat(tokens.accessClaims().get(claim)).isEqualTo(real.accessClaims().get(claim));
    }
    assertThat(tokens.idClaims()).containsEntry("email", kim.email());
    assertThat(api.isActive(tokens.access())).isTrue();
    assertThat(shop.refresh(tokens.refresh(), "tenant", "south").tokens().accessClaims())
        .containsEntry("tenant", "south");
  }

  @Test
  void aHookAddsItsClaimsOrRefuses() {
    String body = "{'email': '%s', 'client_id': 'shop'}".formatted(node.user().email());
    try (HookService hook = new HookService("signin", node, otherNode)) {
      hook.allow("{'tier': 'gold'}");
      assertThat(ask(node, body).tokens().accessClaims()).containsEntry("tier", "gold");
      hook.deny("No");
      assertThat(ask(node, body).error()).isEqualTo("invalid_grant");
    }
  }

  @Test
  void itMeetsWhatTheClientDemands() {
    node.apply(
        "clients: [{client_id: exacting, client_secret: '${SECRET}', redirect_uris: '%s', scope: 'openid lintel:account', require_consent: true, require_second_factor: true, login_methods: [passkey]}]"
            .formatted(App.CALLBACK));

    Tokens tokens =
        ask(node, "{'email': '%s', 'client_id': 'exacting'}", node.user().email()).tokens();

    assertThat(node.app("exacting").introspect(tokens.access()).json())
        .containsEntry("active", true)
        .containsEntry("acr", "2")
        .containsEntry("login_method", "passkey")
        .containsEntry("scope", "openid");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'email': '%s', 'client_id': 'none'}                       | invalid_client  | client_id none
          {'email': 'x%s', 'client_id': 'shop'}                      | invalid_grant   | No active account
          {'email': '%s', 'client_id': 'shop'}                       | invalid_request | tenant is needed
          {'email': '%s', 'client_id': 'shop', 'tenant': 'nowhere'}  | invalid_grant   | could not sign in
          {'email': '%s', 'client_id': 'shop', 'scope': 'other'}     | invalid_scope   | other
          {'email': '%s', 'client': 'shop'}                          | invalid_request | client_id is missing
          {'email': '%s'                                             | invalid_request | JSON
          """)
  void aRefusalNamesItsCause(String body, String error, String cause) {
    Reply reply =
        ask(node, body, node.user("{tenant: north}", "{tenant: south}").email()).expect(400);

    assertThat(reply.error()).isEqualTo(error);
    assertThat(reply.text("error_description")).contains(cause);
  }

  @Test
  void neitherAServerNorAnotherSiteGetsAny() throws IOException {
    String body = Api.json("{'email': '%s', 'client_id': 'shop'}", node.user().email());

    ask(otherNode, body).expect(404);
    node.post("/dev/token", body, "Content-Type", "text/plain").expect(400);
    for (String route : List.of("POST /dev/token", "GET /dev/mail")) {
      String request =
          route
              + " HTTP/1.1\r\nHost: %s\r\nConnection: close\r\nContent-Type: application/json\r\nContent-Length: "
              + body.length()
              + "\r\n\r\n"
              + body;
      assertThat(Http.raw(node.port(), request.formatted("rebound.example")))
          .startsWith("HTTP/1.1 404");
      assertThat(Http.raw(node.port(), request.formatted("localhost"))).startsWith("HTTP/1.1 200");
    }
    assertThat(ask(node, body).expect(200).header("Access-Control-Allow-Origin")).isNull();
  }
}
