package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.oauth2.sdk.token.TokenTypeURI;
import com.nimbusds.oauth2.sdk.tokenexchange.TokenExchangeGrant;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExchangeTest extends ServerTest {
  private static final String SERVICE =
      "grant_types: [\"urn:ietf:params:oauth:grant-type:token-exchange\", client_credentials, refresh_token], scope: \"openid orders stock offline_access lintel:account\", ";

  private Relying stock;
  private Relying orders;
  private Relying web;
  private Tokens persons;

  @BeforeEach
  void signInToAnAppThatCallsOrdersWhichCallsStock() throws Exception {
    stock = new Relying(node, clock, SERVICE + "audience: [api]");
    orders =
        new Relying(
            node,
            clock,
            SERVICE + "audience: [%s, api, \"https://billing.example\"]".formatted(stock.id));
    web =
        new Relying(
            node,
            clock,
            "access_token_ttl: 5m, scope: \"openid email orders offline_access\", audience: [%s]"
                .formatted(orders.id));
    persons =
        web.tokens(
            web.ask(
                web.code(
                    web.open(
                            browser,
                            web.authorization("openid email orders offline_access")
                                .customParameter("profile", "staff"))
                        .signIn(node.user(Fixture.NORTH_WITH_PROFILES)))));
  }

  private static AuthorizationGrant of(String token) {
    return new TokenExchangeGrant(new BearerAccessToken(token), TokenTypeURI.ACCESS_TOKEN);
  }

  private String twoHops() throws Exception {
    return stock
        .tokens(stock.ask(of(orders.tokens(orders.ask(of(persons.access()))).access())))
        .access();
  }

  @Test
  void aServiceNarrowsATokenWhichSaysWhoActsAndEndsNoLater() throws Exception {
    clock.advanceSeconds(100);
    Reply reply =
        orders.ask(of(persons.access()), "audience", stock.id.getValue(), "scope", "orders");
    Tokens narrowed = orders.tokens(reply);

    assertThat(reply.json())
        .containsEntry("issued_token_type", TokenTypeURI.ACCESS_TOKEN.toString())
        .containsEntry("expires_in", 200)
        .doesNotContainKeys("refresh_token", "id_token");
    assertThat(narrowed.accessClaims())
        .containsEntry("sub", persons.userId().toString())
        .containsEntry("aud", stock.id.getValue())
        .containsEntry("scope", "orders")
        .containsEntry("client_id", orders.id.getValue())
        .containsEntry("act", Map.of("sub", orders.id.getValue()))
        .containsEntry("tenant", "north")
        .containsEntry("active_profile", "staff")
        .containsEntry("roles", List.of("member", "teacher"));
    assertThat(api.isActive(narrowed.access())).as("not meant for it").isFalse();

    String further = stock.tokens(stock.ask(of(narrowed.access()))).access();
    assertThat(api.introspect(further).json())
        .containsEntry("scope", "orders")
        .containsEntry(
            "act", Map.of("sub", stock.id.getValue(), "act", Map.of("sub", orders.id.getValue())));
  }

  @ParameterizedTest
  @CsvSource({
    "scope, stock, invalid_scope",
    "scope, email, invalid_scope",
    "scope, offline_access, invalid_scope",
    "scope, lintel:account, invalid_scope",
    "audience, shop, invalid_target",
    "resource, https://other.example, invalid_target",
    "requested_token_type, urn:ietf:params:oauth:token-type:refresh_token, invalid_request",
    "actor_token, nonsense, invalid_request"
  })
  void nothingIsWidened(String name, String value, String error) throws Exception {
    assertThat(orders.ask(of(persons.access()), name, value).error()).isEqualTo(error);
  }

  @Test
  void itCannotSwitchNorReachLintelsOwnApi() throws Exception {
    Relying own =
        new Relying(
            node,
            clock,
            "grant_types: [authorization_code, \"urn:ietf:params:oauth:grant-type:token-exchange\"]");
    Tokens tokens = own.tokens(own.ask(own.signIn(node.user(), "openid lintel:account")));

    new Api(node, own.tokens(own.ask(of(tokens.access()))).access()).get("/me").expect(401);
    assertThat(own.ask(of(tokens.access()), "resource", node.issuer()).error())
        .isEqualTo("invalid_target");
    assertThat(orders.tokens(orders.ask(of(persons.access()), "profile", "parent")).accessClaims())
        .containsEntry("active_profile", "staff");
  }

  @Test
  void onlyAPersonsActiveAccessTokenThatIsMeantForTheServiceWillDo() throws Exception {
    String machine =
        orders.tokens(orders.ask(new ClientCredentialsGrant(), "scope", "orders")).access();
    for (String token :
        List.of(persons.id(), persons.refresh(), machine, shop.signIn(node.user()).access())) {
      assertThat(orders.ask(of(token)).error()).isEqualTo("invalid_request");
    }
    assertThat(stock.ask(of(persons.access())).error()).isEqualTo("invalid_request");
    assertThat(web.ask(of(persons.access())).error()).isEqualTo("unauthorized_client");
    assertThat(
            new Relying(node, clock, SERVICE + "introspect_any: true, tenant: south")
                .ask(of(persons.access()))
                .error())
        .isEqualTo("invalid_request");
    orders
        .ask(
            of(persons.access()),
            "actor_token",
            machine,
            "actor_token_type",
            TokenTypeURI.ACCESS_TOKEN.toString())
        .expect(200);
    clock.advanceSeconds(300);
    assertThat(orders.ask(of(persons.access())).error()).isEqualTo("invalid_request");
  }

  @ParameterizedTest
  @ValueSource(strings = {"token_id", "user_id", "the app", "the first service", "disabled"})
  void itDiesWithAnythingThatItComesFrom(String what) throws Exception {
    String token = twoHops();
    assertThat(api.isActive(token)).isTrue();
    Api ops = Api.admin(node);
    String revocation = "{'reason': 'Test', '%s': '%s'}";
    Reply done =
        switch (what) {
          case "token_id" ->
              ops.post("/revocations", revocation, what, persons.accessClaims().get("jti"));
          case "user_id" -> ops.post("/revocations", revocation, what, persons.userId());
          case "the app" -> ops.post("/revocations", revocation, "client_id", web.id);
          case "the first service" -> ops.post("/revocations", revocation, "client_id", orders.id);
          default -> ops.patch("/clients/" + orders.id, "{'status': 'disabled'}");
        };
    assertThat(done.status()).isLessThan(300);
    assertThat(api.isActive(token)).isFalse();
  }

  @Test
  void aClientCannotShedItsOwnBindingNorGoOnForEver() throws Exception {
    Relying own =
        new Relying(
            node,
            clock,
            "grant_types: [authorization_code, \"urn:ietf:params:oauth:grant-type:token-exchange\"]");
    ECKey device = Relying.newKey();
    String token =
        own.tokens(own.send(own.proved(own.token(own.signIn(node.user(), "openid")), device)))
            .access();

    own.ask(of(token)).expect(400);
    for (int hop = 0; hop < 5; hop++) {
      token = own.tokens(own.send(own.proved(own.token(of(token)), device))).access();
    }
    assertThat(own.send(own.proved(own.token(of(token)), device)).text("error_description"))
        .contains("5 times");
  }
}
