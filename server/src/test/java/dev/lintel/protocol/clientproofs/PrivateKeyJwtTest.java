package dev.lintel.protocol.clientproofs;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.TokenIntrospectionRequest;
import com.nimbusds.oauth2.sdk.TokenRevocationRequest;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Node;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PrivateKeyJwtTest extends ServerTest {
  private static final String MACHINE = "grant_types: [client_credentials], scope: orders";

  private static Reply ask(Node at, JWT assertion, String... more) {
    return at.post(
        "/oauth2/token",
        Http.encode(
            Http.with(
                Map.of(
                    "grant_type",
                    "client_credentials",
                    "client_assertion_type",
                    "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
                    "client_assertion",
                    assertion.serialize()),
                more)));
  }

  @Test
  void aClientWithAKeySignsSomeoneInRefreshesIntrospectsAndRevokes() throws Exception {
    Relying client = new Relying(node, clock, "");
    Tokens first = client.tokens(client.ask(client.signIn(node.user(), "openid")));
    Tokens second = client.tokens(client.ask(Relying.refresh(first)));
    var token = new BearerAccessToken(second.access());

    assertThat(
            client
                .send(
                    new TokenIntrospectionRequest(
                            client.server.getIntrospectionEndpointURI(),
                            client.authentication(),
                            token)
                        .toHTTPRequest())
                .json())
        .containsEntry("active", true);
    client
        .send(
            new TokenRevocationRequest(
                    client.server.getRevocationEndpointURI(), client.authentication(), token)
                .toHTTPRequest())
        .expect(200);
    assertThat(api.isActive(second.access())).isFalse();
    assertThat(Api.admin(node).post("/clients/" + client.id + "/secrets", "{}").outcome())
        .isEqualTo("409 public_client");
  }

  @Test
  void anAssertionWorksOnceAmongAllNodes() throws Exception {
    Relying client = new Relying(node, clock, MACHINE);
    SignedJWT assertion = Relying.sign(client.key, client.claims(client.id.getValue()));
    Together.eventually(
        "both know it",
        () ->
            String.valueOf(
                    ask(
                            otherNode,
                            new PlainJWT(new JWTClaimsSet.Builder().build()),
                            "client_id",
                            client.id.getValue())
                        .text("error_description"))
                .contains("signed JWT"));

    assertThat(Together.run(6, i -> ask(i % 2 == 0 ? node : otherNode, assertion).status()))
        .containsOnlyOnce(200)
        .containsOnly(200, 401);
  }

  @Test
  void aDefectiveAssertionIsRefusedWithItsCause() throws Exception {
    Relying client = new Relying(node, clock, MACHINE);
    String id = client.id.getValue();
    Map<String, JWT> defective = new LinkedHashMap<>();
    defective.put(
        "has expired", Relying.sign(client.key, client.claims(id).expirationTime(client.in(0))));
    defective.put("lacks exp", Relying.sign(client.key, client.claims(id).expirationTime(null)));
    defective.put(
        "within an hour",
        Relying.sign(client.key, client.claims(id).expirationTime(client.in(7200))));
    defective.put(
        "from the future",
        Relying.sign(client.key, client.claims(id).notBeforeTime(client.in(61))));
    defective.put("lacks jti", Relying.sign(client.key, client.claims(id).jwtID(null)));
    defective.put("lacks sub", Relying.sign(client.key, client.claims(null)));
    defective.put("lacks iss", Relying.sign(client.key, client.claims(id).issuer(null)));
    defective.put("has the iss", Relying.sign(client.key, client.claims(id).issuer("shop")));
    defective.put("missing or wrong", Relying.sign(client.key, client.claims("shop")));
    defective.put(
        "as its aud",
        Relying.sign(client.key, client.claims(id).audience("https://other.example/oauth2/token")));
    defective.put(
        "request object",
        Relying.sign(client.key, client.claims(id).claim("response_type", "code")));
    defective.put("NUL", Relying.sign(client.key, client.claims(id).jwtID("a\0")));
    defective.put("unknown key", Relying.sign(Relying.newKey(), client.claims(id)));
    defective.put(
        "wrong signature",
        Relying.sign(
            new ECKey.Builder(Relying.newKey()).keyID(client.key.getKeyID()).build(),
            client.claims(id)));
    defective.put(
        "HS256",
        Relying.sign(
            new OctetSequenceKey.Builder(client.key.toPublicKey().getEncoded())
                .algorithm(JWSAlgorithm.HS256)
                .build(),
            client.claims(id)));
    defective.put("not a signed JWT", new PlainJWT(client.claims(id).build()));

    defective.forEach(
        (cause, assertion) ->
            assertThat(ask(node, assertion, "client_id", id).expect(401).body())
                .contains("invalid_client", cause));
    ask(
            node,
            Relying.sign(
                client.key,
                client
                    .claims(id)
                    .notBeforeTime(client.in(8))
                    .audience(List.of("x", node.issuer() + "/oauth2/token"))))
        .expect(200);
  }

  @Test
  void eachClientHasOneWayToProveItself() throws Exception {
    Relying withKey = new Relying(node, clock, MACHINE);
    Relying withSecret =
        new Relying(
            node,
            clock,
            MACHINE
                + ", token_endpoint_auth_method: client_secret_basic, client_secret: \"${SECRET}\"");

    node.app(withKey.id.getValue()).machineToken().expect(401);
    node.post("/oauth2/token", "grant_type=client_credentials&client_id=" + withKey.id).expect(401);
    withSecret.ask(new ClientCredentialsGrant()).expect(401);
    assertThat(withKey.ask(new ClientCredentialsGrant(), "client_secret", Fixture.SECRET).error())
        .isEqualTo("invalid_request");
  }

  @Test
  void keysAtAnAddressAreKeptFetchedAnewForAnUnknownOneAndBridgeAnOutage() throws Exception {
    try (Receiver host = new Receiver()) {
      Relying client =
          new Relying(node, clock, MACHINE + ", jwks_uri: \"" + host.url() + "/keys\"");
      String id = client.id.getValue();
      RSAKey next =
          new RSAKeyGenerator(2048).algorithm(JWSAlgorithm.PS256).keyID("next").generate();
      host.status = 200;
      host.body = new JWKSet(client.key).toString();
      client.ask(new ClientCredentialsGrant()).expect(200);
      client.ask(new ClientCredentialsGrant()).expect(200);
      assertThat(host.calls).hasSize(1);

      host.body = new JWKSet(next).toString();
      ask(node, Relying.sign(next, client.claims(id))).expect(200);
      client.ask(new ClientCredentialsGrant()).expect(401);
      assertThat(host.calls).as("at most once a minute").hasSize(2);

      host.status = 503;
      clock.advance(Duration.ofMinutes(59));
      ask(node, Relying.sign(next, client.claims(id))).expect(200);
      clock.advance(Duration.ofMinutes(2));
      ask(node, Relying.sign(next, client.claims(id))).expect(503);
    }
  }

  @Test
  void aRegistrationWithAPrivateKeyOrNoneIsRefused() {
    String start = "{\"grant_types\": [], \"token_endpoint_auth_method\": \"private_key_jwt\"";
    assertThat(Api.admin(node).send("POST", "/clients", start + "}").text("detail"))
        .isEqualTo("jwks or jwks_uri is needed for private_key_jwt.");
    assertThat(
            Api.admin(node)
                .send(
                    "POST",
                    "/clients",
                    start + ", \"jwks\": " + new JWKSet(Relying.newKey()).toString(false) + "}")
                .text("detail"))
        .contains("has a private or secret key");
  }
}
