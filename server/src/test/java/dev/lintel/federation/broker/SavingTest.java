package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.input.Json;
import dev.lintel.standins.Ports;
import dev.lintel.testing.Api;
import dev.lintel.testing.Certified;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.OpenIdStandIn;
import dev.lintel.testing.PemKey;
import dev.lintel.testing.Reply;
import dev.lintel.testing.UpstreamTest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What Lintel checks when a provider is saved, and how it keeps a private key. */
class SavingTest extends UpstreamTest {
  private final Api admin = Api.admin(node);

  private Reply create(String issuer) {
    return admin.post(
        "/providers",
        "{'key': '%s', 'type': 'oidc', 'issuer': '%s', 'client_id': '%s', 'client_secret': '%s'}",
        key,
        issuer,
        OpenIdStandIn.CLIENT_ID,
        Fixture.SECRET);
  }

  private Reply useKey(String text) {
    return admin.patch(
        "/providers/" + key,
        "{'token_endpoint_auth_method': 'private_key_jwt', 'private_key': %s}",
        Json.write(text));
  }

  @Test
  void aMistakeInTheIssuerIsRefusedAtOnce() {
    assertThat(create(upstream.issuer() + "/").expect(400).text("detail"))
        .contains("without the slash", upstream.issuer());
    assertThat(create(upstream.issuer() + "/realms/x").expect(400).text("detail")).contains("404");
    assertThatThrownBy(
            () ->
                node.apply(
                    upstream
                        .manifest(key, "oidc", "")
                        .replace(upstream.issuer(), upstream.issuer() + "/")))
        .hasMessageContaining("without the slash");
    admin.get("/providers/" + key).expect(404);

    assertThat(create(upstream.issuer()).expect(201).json()).doesNotContainKey("warnings");
    admin
        .patch("/providers/" + key, "{'issuer': '%s/', 'client_secret': 's'}", upstream.issuer())
        .expect(400);
    assertThat(upstream.signIn(leave()).result()).containsKey("code");
  }

  @Test
  void aProviderThatIsDownIsSavedWithAWarning() {
    String closed = "http://127.0.0.1:" + Ports.next();

    assertThat(create(closed).expect(201).json().get("warnings").toString())
        .contains("could not be checked");
  }

  @Test
  void aProviderThatHasGoneWrongCanStillBeChangedAndDisabled() {
    create(upstream.issuer()).expect(201);
    upstream.discoverable = false;

    assertThat(admin.patch("/providers/" + key, "{'name': 'Old'}").expect(200).body())
        .contains("404");
    assertThat(admin.patch("/providers/" + key, "{'status': 'disabled'}").expect(200).json())
        .doesNotContainKey("warnings");
  }

  @Test
  void aPrivateKeyWorksInEveryFormThatPeoplePasteItIn() throws Exception {
    create(upstream.issuer()).expect(201);
    for (PemKey own : List.of(PemKey.rsa(), PemKey.p256())) {
      upstream.clientKey = own.key();
      for (String text :
          List.of(
              own.pem(),
              "\ufeff" + own.pem().replaceAll("\r?\n", "\r\n  "),
              own.pem().replaceAll("\r?\n", ""),
              own.pem().replaceAll("\r?\n", "\\\\n"),
              own.key().toJSONString())) {
        useKey(text).expect(200);

        assertThat(upstream.signIn(leave()).result()).containsKey("code");
      }
      JWK published =
          JWKSet.parse(node.get("/upstream/" + key + "/jwks").expect(200).body())
              .getKeyByKeyId(own.key().getKeyID());
      assertThat(published.isPrivate()).isFalse();
      assertThat(published.computeThumbprint()).isEqualTo(own.key().computeThumbprint());
    }
  }

  @Test
  void aPrivateKeyNeverComesOutNorServesAsASecret() throws Exception {
    PemKey own = PemKey.p256();
    create(upstream.issuer()).expect(201);
    node.get("/upstream/" + key + "/jwks").expect(404);
    admin
        .patch("/providers/" + key, "{'token_endpoint_auth_method': 'private_key_jwt'}")
        .expect(400);
    assertThat(useKey(own.key().toPublicJWK().toJSONString()).expect(400).text("detail"))
        .contains("private_key must be");
    assertThat(useKey(own.pem().substring(0, 90)).expect(400).body())
        .doesNotContain(own.pem().substring(40, 80));
    assertThat(useKey(own.pem() + Certified.selfSigned("CN=Other").pem()).expect(400).body())
        .contains("another key");

    assertThat(useKey(own.pem()).expect(200).body())
        .contains("/upstream/" + key + "/jwks")
        .doesNotContain("PRIVATE");

    assertThat(
            admin
                .patch("/providers/" + key, "{'token_endpoint_auth_method': null}")
                .expect(400)
                .text("detail"))
        .contains("client_secret is needed");
    assertThat(
            database.column(
                "select p::text from providers p union all select a::text from audit_events a"))
        .noneMatch(row -> row.contains("PRIVATE"));
  }

  /** FAPI 2.0 servers take no other. */
  @Test
  void theAssertionCanBeAddressedToTheIssuer() throws Exception {
    PemKey own = PemKey.p256();
    create(upstream.issuer()).expect(201);
    useKey(own.pem()).expect(200);
    upstream.clientKey = own.key();
    upstream.assertionAudience = upstream.issuer();
    assertSetBack(upstream.signIn(leave()), "could not be confirmed");

    admin.patch("/providers/" + key, "{'assertion_audience': 'issuer'}").expect(200);

    assertThat(upstream.signIn(leave()).result()).containsKey("code");
  }
}
