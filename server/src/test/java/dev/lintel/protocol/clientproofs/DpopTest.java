package dev.lintel.protocol.clientproofs;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.opts.AllowWeakRSAKey;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.dpop.DPoPProofFactory;
import com.nimbusds.oauth2.sdk.dpop.JWKThumbprintConfirmation;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DpopTest extends ServerTest {
  private static final String PUBLIC = "token_endpoint_auth_method: none";

  private final ECKey device = Relying.newKey();
  private final ECKey thief = Relying.newKey();

  private Reply ask(Relying client, AuthorizationGrant grant, ECKey key) throws JOSEException {
    return client.send(client.proved(client.token(grant), key));
  }

  private static HTTPRequest get(String route, String authorization) {
    HTTPRequest request =
        new HTTPRequest(HTTPRequest.Method.GET, URI.create(node.issuer() + route));
    request.setAuthorization(authorization);
    return request;
  }

  @Test
  void anAppsTokensAreBoundToItsDeviceAndKeepTenantAndProfile() throws Exception {
    Relying app = new Relying(node, clock, PUBLIC);
    Screen result =
        app.open(browser, app.authorization("openid").customParameter("profile", "staff"))
            .signIn(node.user(Fixture.NORTH_WITH_PROFILES));
    Reply reply = ask(app, app.code(result), device);
    Tokens tokens = app.tokens(reply);

    assertThat(reply.text("token_type")).isEqualTo("DPoP");
    Map<String, String> cnf = Map.of("jkt", device.computeThumbprint().toString());
    assertThat(tokens.accessClaims())
        .containsEntry("cnf", cnf)
        .containsEntry("tenant", "north")
        .containsEntry("active_profile", "staff");
    assertThat(api.introspect(tokens.access()).json())
        .containsEntry("cnf", cnf)
        .containsEntry("token_type", "DPoP");

    assertThat(app.ask(Relying.refresh(tokens)).error()).isEqualTo("invalid_grant");
    assertThat(ask(app, Relying.refresh(tokens), thief).error()).isEqualTo("invalid_grant");
    Tokens next = app.tokens(ask(app, Relying.refresh(tokens), device));
    assertThat(ask(app, Relying.refresh(tokens), thief).error())
        .as("within the grace")
        .isEqualTo("invalid_grant");
    clock.advanceSeconds(11);
    ask(app, Relying.refresh(tokens), thief).expect(400);
    assertThat(api.isActive(next.access())).as("a thief cannot end it").isTrue();
    ask(app, Relying.refresh(tokens), device).expect(400);
    assertThat(api.isActive(next.access())).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/userinfo", "/api/v1/me"})
  void aBoundTokenOpensNothingWithoutItsKey(String route) throws Exception {
    Relying app = new Relying(node, clock, PUBLIC);
    String token =
        app.tokens(ask(app, app.signIn(node.user(), "openid lintel:account"), device)).access();
    String plain = app.tokens(app.ask(app.signIn(node.user(), "openid lintel:account"))).access();
    HTTPRequest good = app.proved(get(route, "DPoP " + token), device);
    good.setAuthorization("dpop " + token);
    HTTPRequest forAnother = get(route, "DPoP " + token);
    forAnother.setDPoP(app.proof(device, "GET", node.issuer() + route, plain));

    app.send(good).expect(200);
    for (HTTPRequest refused :
        List.of(
            good,
            forAnother,
            get(route, "Bearer " + token),
            get(route, "DPoP " + token),
            app.proved(get(route, "Bearer " + token), device),
            app.proved(get(route, "DPoP " + token), thief),
            app.proved(get(route, "DPoP " + plain), device))) {
      assertThat(Relying.send(otherNode, refused).expect(401).header("WWW-Authenticate"))
          .startsWith("DPoP error=");
    }
    node.post("/userinfo", "access_token=" + token).expect(401);
  }

  @Test
  void aDefectiveProofIsRefusedWithItsCauseAndSpendsNothing() throws Exception {
    Relying app = new Relying(node, clock, PUBLIC);
    AuthorizationGrant code = app.signIn(node.user(), "openid");
    String endpoint = node.issuer() + "/oauth2/token";
    Supplier<JWTClaimsSet.Builder> claims =
        () ->
            new JWTClaimsSet.Builder()
                .jwtID(UUID.randomUUID().toString())
                .claim("htm", "POST")
                .claim("htu", endpoint)
                .issueTime(app.in(0));
    RSAKey weak = new RSAKeyGenerator(1024, true).generate();
    SignedJWT withWeakKey =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.RS256)
                .type(DPoPProofFactory.TYPE)
                .jwk(weak.toPublicJWK())
                .build(),
            claims.get().build());
    withWeakKey.sign(new RSASSASigner(weak, Set.of(AllowWeakRSAKey.getInstance())));
    List<Map.Entry<String, SignedJWT>> defective =
        List.of(
            Map.entry("htm", proof(device, "dpop+jwt", claims.get().claim("htm", "GET"))),
            Map.entry(
                "htu",
                proof(device, "dpop+jwt", claims.get().claim("htu", node.issuer() + "/userinfo"))),
            Map.entry(
                "htu",
                proof(
                    device,
                    "dpop+jwt",
                    claims
                        .get()
                        .claim(
                            "htu", node.direct(endpoint).replace("127.0.0.1", "other.example")))),
            Map.entry("iat", proof(device, "dpop+jwt", claims.get().issueTime(app.in(-61)))),
            Map.entry("iat", proof(device, "dpop+jwt", claims.get().issueTime(app.in(61)))),
            Map.entry(
                "iat",
                proof(device, "dpop+jwt", claims.get().issueTime(null).expirationTime(app.in(9)))),
            Map.entry("jti", proof(device, "dpop+jwt", claims.get().jwtID(null))),
            Map.entry("typ", proof(device, "JWT", claims.get())),
            Map.entry("signed with the key", proof(thief, "dpop+jwt", claims.get())),
            Map.entry("2048", withWeakKey));

    for (var each : defective) {
      HTTPRequest request = app.token(code);
      request.setDPoP(each.getValue());
      assertThat(app.send(request).expect(400).body())
          .contains("invalid_dpop_proof", each.getKey());
    }
    HTTPRequest tolerated = app.token(code);
    tolerated.setDPoP(
        proof(
            device,
            "dpop+jwt",
            claims
                .get()
                .claim("htu", endpoint.replace("localhost", "LOCALHOST") + "?a#b")
                .issueTime(app.in(10))
                .notBeforeTime(app.in(10))
                .expirationTime(app.in(70))));
    app.send(tolerated).expect(200);
  }

  @Test
  void aProofWorksOnceAmongAllNodes() throws Exception {
    HTTPRequest request =
        new TokenRequest.Builder(
                URI.create(node.issuer() + "/oauth2/token"),
                new ClientSecretBasic(new ClientID("machine"), new Secret(Fixture.SECRET)),
                new ClientCredentialsGrant())
            .build()
            .toHTTPRequest();
    new Relying(node, clock, PUBLIC).proved(request, device);

    assertThat(Together.run(6, i -> Relying.send(i % 2 == 0 ? node : otherNode, request).status()))
        .containsOnlyOnce(200)
        .containsOnly(200, 400);
  }

  @Test
  void dpopJktBindsTheCode() throws Exception {
    Relying app = new Relying(node, clock, PUBLIC);
    AuthorizationGrant code =
        app.code(
            app.open(
                    browser,
                    app.authorization("openid")
                        .dPoPJWKThumbprintConfirmation(JWKThumbprintConfirmation.of(device)))
                .signIn(node.user()));

    assertThat(app.ask(code).error()).isEqualTo("invalid_grant");
    assertThat(ask(app, code, thief).error()).isEqualTo("invalid_grant");
    ask(app, code, device).expect(200);
    assertThat(shop.open(browser, "dpop_jkt", "short").error()).isEqualTo("invalid_request");
  }

  @Test
  void aThiefWhoBindsAStolenPlainTokenIsStillFoundOut() throws Exception {
    Relying app = new Relying(node, clock, PUBLIC);
    Tokens stolen = app.tokens(app.ask(app.signIn(node.user(), "openid")));
    Tokens thiefs = app.tokens(ask(app, Relying.refresh(stolen), thief));

    app.ask(Relying.refresh(stolen)).expect(400);
    assertThat(api.isActive(thiefs.access())).isFalse();
  }

  @Test
  void aClientCanBeHeldToItAndOneThatAuthenticatesMayChangeItsKey() throws Exception {
    Relying strict = new Relying(node, clock, "dpop_bound_access_tokens: true");
    assertThat(strict.ask(strict.signIn(node.user(), "openid")).error())
        .isEqualTo("invalid_dpop_proof");

    String unbound =
        Api.admin(node)
            .post(
                "/impersonations",
                "{'user_id': '%s', 'client_id': '%s', 'reason': 'Test'}",
                signIn().userId(),
                strict.id)
            .text("access_token");
    shop.userInfo(unbound).expect(401);

    Relying web = new Relying(node, clock, "");
    Tokens tokens = web.tokens(ask(web, web.signIn(node.user(), "openid"), device));
    assertThat(web.ask(Relying.refresh(tokens)).error()).isEqualTo("invalid_grant");
    assertThat(web.tokens(ask(web, Relying.refresh(tokens), thief)).accessClaims())
        .containsEntry("cnf", Map.of("jkt", thief.computeThumbprint().toString()));
  }

  @Test
  void guessesAtAccessCodesAreCountedPerDeviceWhoeverIsSignedIn() throws Exception {
    Relying app = new Relying(node, clock, PUBLIC);
    List<Integer> answers = new ArrayList<>();
    for (int person = 0; person < 3; person++) {
      String token =
          app.tokens(
                  ask(
                      app,
                      app.signIn(node.user(), "openid lintel:account"),
                      person < 2 ? device : thief))
              .access();
      for (int guess = 0; guess < 3; guess++) {
        HTTPRequest request =
            new HTTPRequest(
                HTTPRequest.Method.POST, URI.create(node.issuer() + "/api/v1/me/activation"));
        request.setAuthorization("DPoP " + token);
        request.setHeader("Content-Type", "application/json");
        request.setBody("{\"code\": \"nonsense\"}");
        answers.add(app.send(app.proved(request, person < 2 ? device : thief)).status());
      }
    }
    assertThat(answers).containsExactly(400, 400, 400, 400, 400, 429, 400, 400, 400);
  }

  /** It always names the device's key. */
  private SignedJWT proof(ECKey signer, String type, JWTClaimsSet.Builder claims)
      throws JOSEException {
    SignedJWT jwt =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.ES256)
                .type(new JOSEObjectType(type))
                .jwk(device.toPublicJWK())
                .build(),
            claims.build());
    jwt.sign(new ECDSASigner(signer));
    return jwt;
  }
}
