package dev.lintel.protocol.clientproofs;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.token.DPoPTokenError;
import com.nimbusds.openid.connect.sdk.Nonce;
import dev.lintel.testing.Api;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 9449 8 and 9. */
class DpopNonceTest extends ServerTest {
  private static final String NONCES = "require_dpop_nonce: true";
  private static final String PUBLIC = ", token_endpoint_auth_method: none";

  private final ECKey device = Relying.newKey();

  /** Gives the request a new proof, and leaves the rest of it as it is. */
  private HTTPRequest proved(Relying app, HTTPRequest request, Nonce nonce) throws JOSEException {
    String header = request.getAuthorization();
    request.setDPoP(
        app.proof(
            device,
            request.getMethod().name(),
            request.getURI().toString(),
            header == null ? null : header.substring(5),
            nonce));
    return request;
  }

  private static Nonce nonceOf(Reply reply) {
    assertThat(reply.headers().allValues("DPoP-Nonce")).hasSize(1);
    assertThat(reply.header("Cache-Control")).contains("no-store");
    return Relying.response(reply).getDPoPNonce();
  }

  private Nonce challenged(Relying app, HTTPRequest request, Nonce sent) throws JOSEException {
    Reply reply = app.send(proved(app, request, sent)).expect(400);
    assertThat(reply.error()).isEqualTo("use_dpop_nonce");
    return nonceOf(reply);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", PUBLIC})
  void aChallengeSpendsNeitherCodeNorAssertionAndItsNonceWorksOnAnotherNode(String kind)
      throws Exception {
    Relying app = new Relying(node, clock, NONCES + kind);
    HTTPRequest push = app.push(app.authorization("openid"));
    Nonce nonce = challenged(app, push, null);
    AuthorizationGrant code =
        app.code(app.open(browser, app.pushed(proved(app, push, nonce))).signIn(node.user()));

    HTTPRequest redeem = app.token(code);
    challenged(app, redeem, null);
    challenged(app, redeem, new Nonce("made-up"));

    assertThat(app.tokens(Relying.send(otherNode, proved(app, redeem, nonce))).accessClaims())
        .containsKey("cnf");
  }

  @Test
  void aNonceLastsSomeMinutesAndEachAnswerHasTheNext() throws Exception {
    Relying app = new Relying(node, clock, NONCES + PUBLIC);
    HTTPRequest redeem = app.token(app.signIn(node.user(), "openid"));
    Nonce first = challenged(app, redeem, null);
    Tokens tokens = app.tokens(app.send(proved(app, redeem, first)));

    clock.advanceSeconds(240);
    Reply reply = app.send(proved(app, app.token(Relying.refresh(tokens)), first));
    HTTPRequest refresh = app.token(Relying.refresh(app.tokens(reply)));
    assertThat(nonceOf(reply)).isNotEqualTo(first);

    clock.advanceSeconds(120);
    challenged(app, refresh, first);
    app.send(proved(app, refresh, nonceOf(reply))).expect(200);
    assertThat(app.send(refresh).body())
        .as("a nonce does not allow a replay")
        .contains("already used");
  }

  @ParameterizedTest
  @CsvSource({"/userinfo, openid", "/api/v1/me, openid lintel:account", "/gateway/check, openid"})
  void aResourceChallengesWith401(String route, String scope) throws Exception {
    Relying app = new Relying(node, clock, NONCES);
    HTTPRequest redeem = app.token(app.signIn(node.user(), scope));
    Tokens tokens = app.tokens(app.send(proved(app, redeem, challenged(app, redeem, null))));
    URI issuer = URI.create(node.issuer());
    HTTPRequest request = new HTTPRequest(HTTPRequest.Method.GET, URI.create(issuer + route));
    request.setAuthorization("DPoP " + tokens.access());
    if (route.startsWith("/gateway")) {
      request.setHeader("X-Forwarded-Proto", issuer.getScheme());
      request.setHeader("X-Forwarded-Host", issuer.getAuthority());
      request.setHeader("X-Forwarded-Uri", route);
    }

    Reply challenge = app.send(proved(app, request, null)).expect(401);

    assertThat(DPoPTokenError.parse(challenge.header("WWW-Authenticate")).getCode())
        .isEqualTo("use_dpop_nonce");
    assertThat(
            nonceOf(Relying.send(otherNode, proved(app, request, nonceOf(challenge))).expect(200)))
        .isNotNull();
  }

  @Test
  void aPageOfTheAppCanReadTheNonceAndAChallengeIsNoRefusalOnRecord() throws Exception {
    Relying app = new Relying(node, clock, NONCES + PUBLIC);
    HTTPRequest redeem = app.token(app.signIn(node.user(), "openid"));
    redeem.setHeader("Origin", "https://client.example");

    Reply challenge = app.send(proved(app, redeem, null)).expect(400);
    redeem.setHeader("DPoP", "damaged");
    assertThat(app.send(redeem).error()).isEqualTo("invalid_dpop_proof");

    assertThat(challenge.header("Access-Control-Expose-Headers")).contains("DPoP-Nonce");
    Api ops = Api.admin(node);
    String refusals = "/audit-events?action=request.refused&resource=" + app.id;
    Together.eventually("it is on record", () -> !ops.get(refusals).each("id").isEmpty());
    assertThat(ops.get(refusals).each("details/error")).containsOnly("invalid_dpop_proof");
  }

  @Test
  void anotherClientIsGivenNoNonceAndMaySendAny() throws Exception {
    Relying app = new Relying(node, clock, "");
    for (Reply reply :
        List.of(
            app.send(proved(app, app.token(app.signIn(node.user(), "openid")), null)),
            app.send(
                proved(app, app.token(app.signIn(node.user(), "openid")), new Nonce("old"))))) {
      assertThat(reply.expect(200).header("DPoP-Nonce")).isNull();
    }
  }
}
