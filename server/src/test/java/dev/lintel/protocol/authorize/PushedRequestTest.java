package dev.lintel.protocol.authorize;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.dpop.JWKThumbprintConfirmation;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pushed requests, and signed ones. */
class PushedRequestTest extends ServerTest {
  private static AuthenticationRequest.Builder signed(
      Relying client, JWK key, UnaryOperator<JWTClaimsSet.Builder> change) throws JOSEException {
    var claims =
        new JWTClaimsSet.Builder(
                client
                    .authorization("openid email")
                    .maxAge(600)
                    .resources(URI.create("https://a.example"), URI.create("https://b.example"))
                    .build()
                    .toJWTClaimsSet())
            .issuer(client.id.getValue())
            .audience(node.issuer())
            .expirationTime(client.in(60));
    return new AuthenticationRequest.Builder(Relying.sign(key, change.apply(claims)), client.id)
        .endpointURI(client.server.getAuthorizationEndpointURI());
  }

  private static Relying signing(String more) throws Exception {
    return new Relying(
        node, clock, "audience: [\"https://a.example\", \"https://b.example\", api]" + more);
  }

  @Test
  void onlyWhatWasPushedCountsAndOnlyItsCodeSpendsIt() throws Exception {
    Relying client = new Relying(node, clock, "");
    AuthenticationRequest.Builder request =
        client
            .pushed(client.push(client.authorization("openid").customParameter("tenant", "south")))
            .state(new State("outside"))
            .scope(Scope.parse("openid email"))
            .customParameter("tenant", "north");
    assertThat(client.open(node.browser(), request).title()).isEqualTo("Sign in");

    Screen result =
        client
            .open(browser.via(otherNode, node), request)
            .signIn(node.user(Fixture.NORTH, Fixture.SOUTH));
    assertThat(result.result()).containsEntry("state", "the-state");
    assertThat(client.open(browser, request).text()).contains("invalid_request_uri");
    assertThat(client.tokens(client.ask(client.code(result))).accessClaims())
        .containsEntry("tenant", "south")
        .containsEntry("scope", "openid");
  }

  @Test
  void aRequestUriIsOneClientsForNinetySecondsButTheSignInMayTakeLonger() throws Exception {
    Relying client = new Relying(node, clock, "token_endpoint_auth_method: none");
    AuthenticationRequest.Builder request =
        client.pushed(client.push(client.authorization("openid")));
    assertThat(shop.open(browser, "request_uri", request.build().getRequestURI().toString()).text())
        .contains("invalid_request_uri");
    clock.advanceSeconds(89);
    Screen begun = client.open(browser, request);
    clock.advanceSeconds(1);

    assertThat(client.open(browser, request).text()).contains("invalid_request_uri");
    client.ask(client.code(begun.signIn(node.user()))).expect(200);
  }

  @ParameterizedTest
  @CsvSource({
    "redirect_uri, https://other.example/, invalid_request",
    "scope, secrets, invalid_scope",
    "code_challenge, , invalid_request",
    "code_challenge_method, plain, invalid_request",
    "response_type, token, unsupported_response_type",
    "request_uri, urn:ietf:params:oauth:request_uri:x, invalid_request",
    "resource, https://other.example, invalid_target",
    "client_id, blog, invalid_request",
    "claims, {\"id_token\":{\"sub\":{\"value\":\"\\u0000\"}}}, invalid_request"
  })
  void aMistakeIsToldAtThePush(String name, String value, String error) {
    assertThat(
            node.post(
                    "/oauth2/par",
                    Http.encode(shop.request(name, value)),
                    "Authorization",
                    App.basic("shop", Fixture.SECRET))
                .error())
        .isEqualTo(error);
  }

  @Test
  void aPushNeedsTheClientsCredentialsAndCanBeDemanded() throws Exception {
    node.post("/oauth2/par", Http.encode(shop.request())).expect(401);
    node.get("/oauth2/par").expect(405);
    Relying client = new Relying(node, clock, "require_pushed_authorization_requests: true");
    assertThat(client.open(browser, client.authorization("openid")).result())
        .containsEntry("error", "invalid_request")
        .doesNotContainKey("code");
  }

  @Test
  void aProofAtThePushBindsTheCode() throws Exception {
    Relying client = new Relying(node, clock, "");
    ECKey device = Relying.newKey();
    assertThat(
            client
                .send(
                    client.proved(
                        client.push(
                            client
                                .authorization("openid")
                                .dPoPJWKThumbprintConfirmation(
                                    JWKThumbprintConfirmation.of(client.key))),
                        device))
                .error())
        .isEqualTo("invalid_dpop_proof");
    AuthorizationGrant code =
        client.code(
            client
                .open(
                    browser,
                    client.pushed(
                        client.proved(client.push(client.authorization("openid")), device)))
                .signIn(node.user()));

    client.send(client.proved(client.token(code), client.key)).expect(400);
    client.send(client.proved(client.token(code), device)).expect(200);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyWhatIsInsideARequestObjectCounts(boolean pushed) throws Exception {
    Relying client = signing(", require_signed_request_object: true");
    AuthenticationRequest.Builder request =
        signed(
                client,
                client.key,
                claims -> claims.claim("claims", Map.of("id_token", Map.of("email", Map.of()))))
            .state(new State("outside"))
            .redirectionURI(URI.create("https://other.example/"));
    User user = node.user();
    Screen result =
        client.open(browser, pushed ? client.pushed(client.push(request)) : request).signIn(user);
    Tokens tokens = client.tokens(client.ask(client.code(result)));

    assertThat(result.result()).containsEntry("state", "the-state");
    assertThat(tokens.idClaims())
        .containsEntry("email", user.email())
        .containsEntry("nonce", "the-nonce");
    assertThat(tokens.accessClaims())
        .containsEntry("aud", List.of("https://a.example", "https://b.example"));
    assertThat(client.open(browser, client.authorization("openid")).error())
        .isEqualTo("invalid_request");
    client.send(client.push(client.authorization("openid"))).expect(400);
  }

  @Test
  void aDefectiveRequestObjectIsRefusedOnAPage() throws Exception {
    Relying client = signing("");
    for (AuthenticationRequest.Builder request :
        List.of(
            signed(client, Relying.newKey(), claims -> claims),
            signed(client, client.key, claims -> claims.audience("https://other.example")),
            signed(client, client.key, claims -> claims.issuer("shop")),
            signed(client, client.key, claims -> claims.claim("client_id", "shop")),
            signed(client, client.key, claims -> claims.expirationTime(client.in(0))),
            signed(client, client.key, claims -> claims.claim("nonce", "a\0")),
            signed(client, client.key, claims -> claims)
                .requestObject(
                    new PlainJWT(client.authorization("openid").build().toJWTClaimsSet())))) {
      assertThat(client.open(browser, request).text()).contains("invalid_request_object");
      assertThat(client.send(client.push(request)).error()).isEqualTo("invalid_request_object");
    }
  }
}
