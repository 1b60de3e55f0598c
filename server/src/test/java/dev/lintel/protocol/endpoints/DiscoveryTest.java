package dev.lintel.protocol.endpoints;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.oauth2.sdk.as.AuthorizationServerMetadata;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import java.util.List;
import org.junit.jupiter.api.Test;

class DiscoveryTest extends ServerTest {
  @Test // oidcc-discovery-endpoint-verification
  void anIndependentClientAcceptsTheDocument() throws Exception {
    var metadata = OIDCProviderMetadata.resolve(new Issuer(node.issuer()));

    assertThat(metadata.getCustomParameters())
        .containsOnlyKeys("client_id_metadata_document_supported");
    assertThat(metadata.getJWKSetURI()).hasToString(node.issuer() + "/.well-known/jwks.json");
    assertThat(metadata.getEndSessionEndpointURI()).isNotNull();
    assertThat(metadata.getUserInfoEndpointURI()).isNotNull();
    assertThat(metadata.getIDTokenJWSAlgs())
        .containsExactly(JWSAlgorithm.RS256, JWSAlgorithm.ES256, JWSAlgorithm.PS256);
    assertThat(metadata.getScopes().toStringList()).contains("openid", "offline_access");
    assertThat(metadata.getClaims()).contains("sub", "tenant", "active_profile", "email");
    assertThat(metadata.supportsAuthorizationResponseIssuerParam()).isTrue();
  }

  @Test
  void announcesOnlyWhatWorks() {
    assertThat(node.get("/.well-known/openid-configuration").json())
        .containsEntry("response_types_supported", List.of("code"))
        .containsEntry("response_modes_supported", List.of("query", "fragment", "form_post"))
        .containsEntry("code_challenge_methods_supported", List.of("S256"))
        .containsEntry(
            "grant_types_supported",
            List.of(
                "authorization_code",
                "refresh_token",
                "client_credentials",
                "urn:ietf:params:oauth:grant-type:token-exchange",
                "urn:ietf:params:oauth:grant-type:device_code",
                "urn:ietf:params:oauth:grant-type:jwt-bearer"))
        .containsEntry("request_uri_parameter_supported", false)
        .containsEntry("ui_locales_supported", List.of("de", "en"))
        .containsEntry("backchannel_logout_supported", true)
        .containsEntry("backchannel_logout_session_supported", true)
        .containsEntry(
            "token_endpoint_auth_methods_supported",
            List.of("client_secret_basic", "client_secret_post", "private_key_jwt", "none"))
        .doesNotContainKeys("tls_client_certificate_bound_access_tokens", "mtls_endpoint_aliases");
  }

  @Test // RFC 8414
  void theOAuthDocumentSaysTheSame() throws Exception {
    Reply oauth = node.get("/.well-known/oauth-authorization-server");

    assertThat(AuthorizationServerMetadata.parse(oauth.body()).getIssuer())
        .hasToString(node.issuer());
    assertThat(oauth.json()).isEqualTo(node.get("/.well-known/openid-configuration").json());
  }

  @Test
  void noHeaderChangesTheAddresses() {
    Reply reply =
        otherNode.get(
            "/.well-known/openid-configuration",
            "X-Forwarded-Host",
            "evil.example",
            "Forwarded",
            "host=evil.example;proto=https");

    assertThat(reply.body()).doesNotContain("evil", "127.0.0.1");
    assertThat(reply.text("token_endpoint")).isEqualTo(node.issuer() + "/oauth2/token");
  }

  @Test
  void theKeySetIsPublicCacheableAndTheSameOnEveryNode() throws Exception {
    Reply keys = node.get("/.well-known/jwks.json");

    assertThat(JWKSet.parse(keys.body()).getKeys())
        .noneMatch(JWK::isPrivate)
        .extracting(key -> key.getAlgorithm().getName())
        .contains("RS256", "ES256");
    assertThat(keys.header("Cache-Control")).contains("max-age=300");
    assertThat(keys.header("Access-Control-Allow-Origin")).isEqualTo("*");
    Reply again = otherNode.get("/.well-known/jwks.json", "If-None-Match", keys.header("ETag"));
    assertThat(again.status()).isEqualTo(304);
    assertThat(again.header("Cache-Control")).contains("max-age=300");
    assertThat(node.get("/.well-known/jwks.json", "If-None-Match", "\"old\"").status())
        .isEqualTo(200);
  }
}
