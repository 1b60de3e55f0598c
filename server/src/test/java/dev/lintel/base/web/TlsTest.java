package dev.lintel.base.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.PKITLSClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.X509CertificateConfirmation;
import com.nimbusds.oauth2.sdk.client.ClientMetadata;
import com.nimbusds.oauth2.sdk.client.ClientRegistrationRequest;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import dev.lintel.standins.Ports;
import dev.lintel.testing.Certified;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Nginx;
import dev.lintel.testing.Node;
import java.net.InetAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lintel's own TLS, and client certificates there and behind a real nginx. */
class TlsTest {
  private static final int PORT = Ports.next();
  private static final int MUTUAL = Ports.next();
  private static final String ISSUER = "https://localhost:" + PORT;

  @TempDir private static Path folder;
  @AutoClose private static final Installation installation = new Installation();
  private static Node node;
  private static Certified authority;
  private static Certified orders;
  private static Certified own;
  private static OIDCProviderMetadata server;

  @BeforeAll
  static void start() throws Exception {
    authority = Certified.selfSigned("CN=Authority");
    authority.write(folder, "authority");
    authority.issue("CN=First", "localhost", 30).write(folder, "server");
    orders =
        authority.issue("CN=Branch", null, 30).issue("CN=orders,O=Shop", "orders.shop.example", 30);
    own = Certified.selfSigned("CN=Own");
    node =
        installation
            .with("LINTEL_ISSUER", ISSUER)
            .with("LINTEL_TLS_CERTIFICATE", folder + "/server.crt")
            .with("LINTEL_TLS_KEY", folder + "/server.key")
            .with("LINTEL_MTLS_PORT", "" + MUTUAL)
            .with("LINTEL_CLIENT_CA", folder + "/authority.crt")
            .start(PORT, false);
    node.apply(
        """
        clients:
          - {client_id: by-name, token_endpoint_auth_method: tls_client_auth, grant_types: [client_credentials],
             tls_client_auth_subject_dn: "cn=orders, o=Shop", scope: "lintel:admin", platform_role: auditor}
          - {client_id: by-host, token_endpoint_auth_method: tls_client_auth, grant_types: [client_credentials],
             tls_client_auth_san_dns: orders.shop.example, security_profile: fapi2}
          - {client_id: by-key, token_endpoint_auth_method: self_signed_tls_client_auth, grant_types: [client_credentials], jwks: %s}
        """
            .formatted(new JWKSet(ECKey.parse(own.certificate()))));
    server =
        OIDCProviderMetadata.parse(
            get(ISSUER + "/.well-known/openid-configuration", null).getBody());
  }

  private static HTTPResponse send(HTTPRequest request, Certified client) throws Exception {
    request.setSSLSocketFactory(authority.sockets(client));
    return request.send();
  }

  private static HTTPResponse get(String url, Certified client, String... headers)
      throws Exception {
    HTTPRequest request = new HTTPRequest(HTTPRequest.Method.GET, URI.create(url));
    Http.with(Map.of(), headers).forEach(request::setHeader);
    return send(request, client);
  }

  private static HTTPResponse token(URI endpoint, String id, Certified client, String... headers)
      throws Exception {
    HTTPRequest request =
        new TokenRequest.Builder(
                endpoint,
                new PKITLSClientAuthentication(new ClientID(id), authority.sockets(client)),
                new ClientCredentialsGrant())
            .build()
            .toHTTPRequest();
    Http.with(Map.of(), headers).forEach(request::setHeader);
    return send(request, client);
  }

  private static HTTPResponse token(String id, Certified client) throws Exception {
    return token(server.getMtlsEndpointAliases().getTokenEndpointURI(), id, client);
  }

  private static String bound(HTTPResponse response, Certified to) throws Exception {
    assertThat(response.getStatusCode()).as(response.getBody()).isEqualTo(200);
    String token =
        TokenResponse.parse(response).toSuccessResponse().getTokens().getAccessToken().getValue();
    assertThat(X509CertificateConfirmation.parse(SignedJWT.parse(token).getJWTClaimsSet()))
        .isEqualTo(X509CertificateConfirmation.of(to.certificate()));
    return token;
  }

  @Test
  void aCertificateAuthenticatesItsClientAndBindsItsToken() throws Exception {
    bound(token("by-host", orders), orders);
    bound(token("by-key", own), own);
    String bearer = "Bearer " + bound(token("by-name", orders), orders);
    String route = "https://localhost:" + MUTUAL + "/api/v1/tenants";

    assertThat(get(route, orders, "Authorization", bearer).getStatusCode()).isEqualTo(200);
    assertThat(get(route, own, "Authorization", bearer).getStatusCode()).isEqualTo(401);
    assertThat(get(ISSUER + "/api/v1/tenants", null, "Authorization", bearer).getStatusCode())
        .isEqualTo(401);
    assertThat(server.supportsTLSClientCertificateBoundAccessTokens()).isTrue();
  }

  @Test
  void anotherAuthoritysAnotherClientsOrAnExpiredOneDoesNot() throws Exception {
    for (Certified wrong :
        List.of(
            Certified.selfSigned("CN=orders,O=Shop"),
            Certified.selfSigned("CN=Authority")
                .issue("CN=orders,O=Shop", "orders.shop.example", 30),
            orders.issue("CN=orders,O=Shop", "orders.shop.example", 30),
            authority.issue("CN=stock,O=Shop", "stock.shop.example", 30),
            authority.issue("CN=orders,O=Shop", "orders.shop.example", -1))) {
      for (String id : List.of("by-name", "by-host", "by-key", "machine")) {
        assertThat(token(id, wrong).getStatusCode()).as(id).isEqualTo(401);
      }
    }
    assertThat(
            token(
                    server.getTokenEndpointURI(),
                    "by-name",
                    orders,
                    "X-Client-Cert",
                    URLEncoder.encode(orders.pem(), UTF_8))
                .getBody())
        .contains("No client certificate");
  }

  @Test
  @Tag("peer")
  void behindAProxyOnlyItsWordCounts(@TempDir Path own) throws Exception {
    int front = Ports.next();
    int back = Ports.next();
    Map<String, String> direct = Map.copyOf(installation.variables);
    installation.variables.keySet().removeIf(name -> name.contains("TLS_"));
    installation.with("LINTEL_CLIENT_CERTIFICATE_HEADER", "X-Client-Cert").start(back, false);
    installation.variables.putAll(direct);
    URI endpoint = URI.create("https://localhost:" + front + "/oauth2/token");
    String escaped = URLEncoder.encode(TlsTest.own.pem(), UTF_8).replace("+", "%20");

    try (Nginx unused =
        new Nginx(
            own,
            front,
            """
        server {
          listen 127.0.0.1:%s ssl;
          ssl_protocols TLSv1.3; ssl_certificate %s/server.crt; ssl_certificate_key %<s/server.key;
          ssl_verify_client optional_no_ca;
          location / { proxy_pass http://127.0.0.1:%s; proxy_set_header X-Client-Cert $ssl_client_escaped_cert; }
          location /stranger/ { proxy_pass http://127.0.0.1:%<s/; proxy_bind 127.0.0.2; }
        }
        """
                .formatted(front, folder, back))) {
      bound(token(endpoint, "by-key", TlsTest.own), TlsTest.own);
      assertThat(token(endpoint, "by-key", null, "X-Client-Cert", escaped).getStatusCode())
          .isEqualTo(401);
      assertThat(
              token(
                      endpoint.resolve("/stranger/oauth2/token"),
                      "by-key",
                      null,
                      "X-Client-Cert",
                      escaped)
                  .getStatusCode())
          .isEqualTo(401);
    }
    String der = Base64.getEncoder().encodeToString(TlsTest.own.certificate().getEncoded());
    Map<String, Integer> forms =
        Map.of(
            ":" + der + ":",
            200,
            URLEncoder.encode(der, UTF_8),
            200,
            "Hash=00;Cert=\"" + escaped + "\";Subject=\"CN=Own\"",
            200,
            "Cert=\"" + escaped + "\",Cert=\"x\"",
            401,
            "%zz",
            401);
    forms.forEach(
        (header, status) ->
            Http.send(
                    "POST",
                    "http://127.0.0.1:" + back + "/oauth2/token",
                    "grant_type=client_credentials&client_id=by-key",
                    "X-Client-Cert",
                    header)
                .expect(status));
  }

  @Test
  void aRenewedCertificateIsServedOnceItsKeyHasComeToo() throws Exception {
    Certified renewed = authority.issue("CN=Second", "localhost", 30);
    OwnTls tls = node.application().service(OwnTls.class);
    Files.writeString(folder.resolve("server.crt"), renewed.pem());
    assertThatThrownBy(tls::renew).hasMessageStartingWith("LINTEL_TLS_KEY is not the");
    assertThat(handshake("TLS_AES_128_GCM_SHA256")).isEqualTo("CN=First");

    renewed.write(folder, "server");
    tls.renew();
    assertThat(handshake("TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256")).isEqualTo("CN=Second");
    assertThatThrownBy(() -> handshake("TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256"))
        .isInstanceOf(SSLException.class);
    bound(token("by-key", own), own);
  }

  @Test
  void clientsCannotRegisterThemselvesByDefault() throws Exception {
    assertThat(server.getRegistrationEndpointURI()).isNull();
    assertThat(
            send(
                    new ClientRegistrationRequest(
                            URI.create(ISSUER + "/oauth2/register"), new ClientMetadata(), null)
                        .toHTTPRequest(),
                    null)
                .getStatusCode())
        .isEqualTo(404);
  }

  private static String handshake(String cipher) throws Exception {
    try (SSLSocket socket =
        (SSLSocket) authority.sockets(null).createSocket(InetAddress.getLoopbackAddress(), PORT)) {
      socket.setEnabledCipherSuites(new String[] {cipher});
      socket.startHandshake();
      return socket.getSession().getPeerPrincipal().getName();
    }
  }
}
