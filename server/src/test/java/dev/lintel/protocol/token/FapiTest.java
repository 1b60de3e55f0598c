package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.PrivateKeyJWT;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.token.DPoPAccessToken;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.HookService;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The FAPI 2.0 Security Profile, where it asks more than the tests of its parts show. */
class FapiTest extends ServerTest {
  private static final String FAPI = "security_profile: fapi2";

  private final ECKey device = Relying.newKey();

  private AuthorizationGrant code(Relying client, AuthenticationRequest.Builder request)
      throws Exception {
    Screen page = client.open(browser, client.pushed(client.push(request)));
    return client.code(page.location() == null ? page.signIn(node.user(Fixture.NORTH)) : page);
  }

  @Test
  void aCodeNeedsItsAddress() throws Exception {
    Relying client = new Relying(node, clock, FAPI);
    var code = (AuthorizationCodeGrant) code(client, client.authorization("openid"));
    var bare =
        new AuthorizationCodeGrant(code.getAuthorizationCode(), null, code.getCodeVerifier());

    assertThat(client.send(client.proved(client.token(bare), device)).text("error_description"))
        .contains("redirect_uri is missing");
    client.send(client.proved(client.token(code), device)).expect(200);
  }

  @Test // happy-flow, refresh-token, ensure-holder-of-key-required,
  // attempt-reuse-authorization-code
  void tokensAreBoundAndSignedWithPs256() throws Exception {
    Relying client = new Relying(node, clock, FAPI);
    Relying other = new Relying(node, clock, FAPI);
    AuthorizationGrant code =
        code(client, client.authorization("openid").state(null).nonce(new Nonce("n".repeat(64))));
    client.ask(code).expect(400);
    assertThat(other.send(other.proved(other.token(code), device)).error())
        .isEqualTo("invalid_grant");
    Tokens tokens = client.tokens(client.send(client.proved(client.token(code), device)));

    assertThat(Tokens.part(tokens.id(), 0)).containsEntry("alg", "PS256");
    assertThat(Tokens.part(tokens.access(), 0)).containsEntry("alg", "PS256");
    assertThat(tokens.idClaims())
        .containsEntry("nonce", "n".repeat(64))
        .containsEntry("tenant", "north");
    client
        .send(
            client.proved(
                new UserInfoRequest(
                        client.server.getUserInfoEndpointURI(),
                        new DPoPAccessToken(tokens.access()))
                    .toHTTPRequest(),
                device))
        .expect(200);
    other.send(other.proved(other.token(Relying.refresh(tokens)), device)).expect(400);
    client.send(client.proved(client.token(Relying.refresh(tokens)), device)).expect(200);
    assertThat(client.send(client.proved(client.token(code), device)).error())
        .isEqualTo("invalid_grant");
  }

  @Test // ensure-unsigned-authorization-request-without-using-par-fails, ensure-response-type,
  // …without-redirect-uri
  void aRequestMustBePushedAndWhole() throws Exception {
    Relying client = new Relying(node, clock, FAPI);
    assertThat(client.open(browser, client.authorization("openid")).error())
        .isEqualTo("invalid_request");
    client
        .send(client.push(client.authorization("openid").responseType(ResponseType.CODE_IDTOKEN)))
        .expect(400);

    HTTPRequest push = client.push(client.authorization("openid orders"));
    push.setBody(push.getBody().replaceFirst("redirect_uri=[^&]*", "x=y").replace("openid+", ""));
    assertThat(client.send(push).text("error_description")).contains("redirect_uri is missing");
  }

  @Test // ensure-signed-client-assertion-with-RS256-fails, par-test-*-as-audience-fails
  void anAssertionIsForTheIssuerAloneAndNeverRs256() throws Exception {
    RSAKey rsa = new RSAKeyGenerator(2048).keyID("rsa").generate();
    JWK pss = new RSAKey.Builder(rsa).algorithm(JWSAlgorithm.PS256).build();
    Relying client =
        new Relying(
            node, clock, FAPI + ", grant_types: [client_credentials], jwks: " + new JWKSet(rsa));
    String id = client.id.getValue();
    List<Integer> answers = new ArrayList<>();
    for (SignedJWT assertion :
        List.of(
            Relying.sign(pss, client.claims(id)),
            Relying.sign(
                new RSAKey.Builder(rsa).algorithm(JWSAlgorithm.RS256).build(), client.claims(id)),
            Relying.sign(pss, client.claims(id).audience(node.issuer() + "/oauth2/token")),
            Relying.sign(pss, client.claims(id).audience(List.of(node.issuer(), "other"))))) {
      answers.add(
          client
              .send(
                  client.proved(
                      new TokenRequest.Builder(
                              client.server.getTokenEndpointURI(),
                              new PrivateKeyJWT(assertion),
                              new ClientCredentialsGrant())
                          .build()
                          .toHTTPRequest(),
                      device))
              .status());
    }
    assertThat(answers).containsExactly(200, 401, 401, 401);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "token_endpoint_auth_method: none",
        "token_endpoint_auth_method: client_secret_basic",
        "require_pkce: false",
        "id_token_signed_response_alg: RS256",
        "access_token_signed_response_alg: RS256",
        "grant_types: [\"urn:ietf:params:oauth:grant-type:device_code\"]"
      })
  void aRegistrationCannotWeakenIt(String weaker) {
    assertThatThrownBy(() -> new Relying(node, clock, FAPI + ", " + weaker))
        .hasMessageContainingAll(weaker.split(":")[0], "with security_profile: fapi2");
  }

  @Test // refresh-token; FAPI 2.0, 5.3.2.1
  void aRefreshTokenDoesNotRotateAndEachUseKeepsItsGrantAlive() throws Exception {
    Relying client = new Relying(node, clock, FAPI + ", refresh_token_idle: 1h");
    Tokens first =
        client.tokens(
            client.send(
                client.proved(client.token(code(client, client.authorization("openid"))), device)));

    for (int seconds : List.of(0, 31, 3000, 3000)) {
      clock.advanceSeconds(seconds);
      Tokens next = client.tokens(refresh(client, first));
      assertThat(api.isActive(next.access())).isTrue();
      assertThat(next.refresh()).isEqualTo(first.refresh());
    }
    assertThat(Together.run(6, i -> refresh(client, first).status())).containsOnly(200);
    assertThat(client.ask(Relying.refresh(first)).error()).isEqualTo("invalid_dpop_proof");

    clock.advanceSeconds(3600);
    assertThat(refresh(client, first).error()).isEqualTo("invalid_grant");
  }

  @Test
  void aSwitchOfProfileLastsThoughTheTokenStaysAndOtherRefreshesRace() throws Exception {
    Relying client = new Relying(node, clock, FAPI);
    Screen result =
        client
            .open(
                browser,
                client.pushed(
                    client.push(
                        client.authorization("openid").customParameter("profile", "staff"))))
            .signIn(node.user(Fixture.NORTH_WITH_PROFILES));
    Tokens tokens =
        client.tokens(client.send(client.proved(client.token(client.code(result)), device)));

    assertThat(
            Together.run(
                6,
                i ->
                    (i == 0
                            ? refresh(client, tokens, "profile", "parent")
                            : refresh(client, tokens))
                        .status()))
        .containsOnly(200);

    assertThat(client.tokens(refresh(client, tokens)).accessClaims())
        .containsEntry("active_profile", "parent");
  }

  @Test
  void aSwitchReplacesAHooksClaimsThoughTheTokenStays() throws Exception {
    Relying client = new Relying(node, clock, FAPI);
    try (HookService hook = new HookService("signin", node, otherNode).allow("{'desk': 1}")) {
      Screen result =
          client
              .open(browser, client.pushed(client.push(client.authorization("openid"))))
              .signIn(node.user(Fixture.NORTH_WITH_PROFILES))
              .choose("profile", "staff");
      Tokens tokens =
          client.tokens(client.send(client.proved(client.token(client.code(result)), device)));

      hook.allow("{'desk': 2}");
      assertThat(client.tokens(refresh(client, tokens)).accessClaims()).containsEntry("desk", 1);
      refresh(client, tokens, "profile", "parent").expect(200);
      assertThat(client.tokens(refresh(client, tokens)).accessClaims()).containsEntry("desk", 2);
    }
  }

  private Reply refresh(Relying client, Tokens tokens, String... more) {
    try {
      return client.send(client.proved(client.token(Relying.refresh(tokens), more), device));
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }
}
