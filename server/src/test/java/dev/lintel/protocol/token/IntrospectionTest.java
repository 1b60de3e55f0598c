package dev.lintel.protocol.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.SignedJWT;
import dev.lintel.testing.App;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class IntrospectionTest extends ServerTest {
  private final App gateway = node.app("gateway");

  @Test
  void onlyThoseWithBusinessSeeAToken() {
    Tokens tokens = signIn();

    assertThat(List.of(shop, api, gateway)).allMatch(app -> app.isActive(tokens.access()));
    assertThat(blog.introspect(tokens.access()).json()).isEqualTo(Map.of("active", false));
    assertThat(publicApp.introspect(tokens.access()).status()).isEqualTo(401);
    assertThat(node.post("/oauth2/introspect", "token=" + tokens.access()).status()).isEqualTo(401);
    assertThat(shop.isActive(tokens.refresh())).isTrue();
    assertThat(List.of(blog, api, gateway)).noneMatch(app -> app.isActive(tokens.refresh()));
  }

  @Test
  void onlyAGatewayLearnsWhereTheSignInCameFrom() {
    String agent = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
    browser.header("User-Agent", agent).header("X-Forwarded-For", "192.0.2.7");
    String token = signIn().access();

    assertThat(gateway.introspect(token).json())
        .containsEntry("device", "Firefox on Linux")
        .containsEntry("ip_address", "192.0.2.7")
        .containsEntry("user_agent", agent);
    assertThat(api.introspect(token).json())
        .doesNotContainKeys("device", "ip_address", "user_agent");
  }

  @Test
  void anAccessTokenEndsAtItsExpiryAndARefreshTokenWhenReplaced() {
    Tokens tokens = signIn();
    shop.refresh(tokens.refresh());

    assertThat(shop.isActive(tokens.refresh())).isFalse();
    clock.advanceSeconds(899);
    assertThat(api.isActive(tokens.access())).isTrue();
    clock.advanceSeconds(1);
    assertThat(api.isActive(tokens.access())).isFalse();
  }

  @Test
  void nothingButOurOwnAccessTokensIsActive() throws Exception {
    Tokens tokens = signIn();
    SignedJWT real = SignedJWT.parse(tokens.access());
    String[] parts = tokens.access().split("\\.");
    SignedJWT foreign = new SignedJWT(real.getHeader(), real.getJWTClaimsSet());
    foreign.sign(new RSASSASigner(new RSAKeyGenerator(2048).generate()));
    JWSHeader symmetric =
        new JWSHeader.Builder(JWSAlgorithm.HS256)
            .keyID(real.getHeader().getKeyID())
            .type(real.getHeader().getType())
            .build();
    SignedJWT confused = new SignedJWT(symmetric, real.getJWTClaimsSet());
    JWK key =
        JWKSet.parse(node.get("/.well-known/jwks.json").body()).getKeyByKeyId(symmetric.getKeyID());
    confused.sign(new MACSigner(key.toRSAKey().toPublicKey().getEncoded()));

    assertThat(
            List.of(
                tokens.id(),
                foreign.serialize(),
                confused.serialize(),
                encode("{\"alg\":\"none\",\"typ\":\"at+jwt\"}") + "." + parts[1] + ".",
                parts[0] + "." + encode("{}") + "." + parts[2],
                encode("null") + "." + parts[1] + "." + parts[2],
                encode("{\"alg\":\"RS256\",\"jwk\":7,\"crit\":[null]}") + ".e30.AA",
                encode("[".repeat(20_000)) + ".e30.AA",
                "..",
                "x"))
        .noneMatch(gateway::isActive);
  }

  @Test
  void revokingARefreshTokenEndsTheWholeGrant() {
    Tokens tokens = publicApp.signIn(node.user());

    assertThat(publicApp.revoke(tokens.refresh()).status()).isEqualTo(200);

    assertThat(publicApp.refresh(tokens.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(otherNode.app("gateway").isActive(tokens.access())).isFalse();
  }

  @Test
  void revokingAnAccessTokenEndsOnlyThatToken() {
    Tokens tokens = signIn();
    App machine = node.app("machine");
    String revoked = machine.machineToken().tokens().access();

    shop.revoke(tokens.access());
    machine.revoke(revoked);

    assertThat(List.of(tokens.access(), revoked)).noneMatch(otherNode.app("api")::isActive);
    assertThat(shop.userInfo(tokens.access()).status()).isEqualTo(401);
    assertThat(api.isActive(shop.refresh(tokens.refresh()).tokens().access())).isTrue();
    assertThat(api.isActive(machine.machineToken().tokens().access())).isTrue();
  }

  @Test // RFC 7009 2.2
  void revokingAnUnknownOrForeignTokenSucceedsAndDoesNothing() {
    Tokens tokens = signIn();

    for (String token : List.of(tokens.access(), tokens.refresh(), "unknown")) {
      assertThat(blog.revoke(token).status()).isEqualTo(200);
    }

    assertThat(List.of(tokens.access(), tokens.refresh())).allMatch(shop::isActive);
    assertThat(shop.revoke("").error()).isEqualTo("invalid_request");
  }

  private static String encode(String json) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(json.getBytes(UTF_8));
  }
}
