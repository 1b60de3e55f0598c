package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Stands in for Entra ID's v2.0 endpoints, as Microsoft documents them. */
public final class EntraStandIn extends OpenIdStandIn {
  public static final String DIRECTORY = "11111111-2222-4333-8444-555555555555";
  public static final String PERSONAL = "9188040d-6c67-4c5b-b112-36a304b66dad";

  /** The directory whose tokens its key may sign. */
  public volatile String keyDirectory = "{tenantid}";

  public EntraStandIn(Clock clock) {
    super(clock);
    userInfo =
        Map.of("given_name", "Kim", "picture", "https://graph.microsoft.com/v1.0/me/photo/$value");
  }

  @Override
  public String issuer() {
    return issuer(DIRECTORY);
  }

  public String issuer(String directory) {
    return origin() + "/" + directory + "/v2.0";
  }

  /** Someone of a directory signs in. Their sub is that of one app registration. */
  public Screen signInFrom(String directory, String oid, Screen leaving, Object... claims) {
    return signIn(
        leaving,
        Stream.concat(
                Stream.of("iss", issuer(directory), "tid", directory, "oid", oid),
                Stream.of(claims))
            .toArray());
  }

  /** It answers a combined prompt with AADSTS90023. */
  @Override
  void check(Map<String, String> request) {
    super.check(request);
    assertThat(request.getOrDefault("prompt", "none"))
        .isIn("login", "none", "consent", "select_account");
  }

  @Override
  Map<String, Object> discovery(String path) {
    if (!path.matches("/[^/]+/v2\\.0")) {
      return Map.of();
    }
    String directory = path.split("/")[1];
    Map<String, Object> document =
        endpoints(
            issuer(
                switch (directory) {
                  case "common", "organizations" -> "{tenantid}";
                  case "consumers" -> PERSONAL;
                  default -> directory.contains(".") ? DIRECTORY : directory;
                }));
    document.put("msgraph_host", "graph.microsoft.com");
    document.put(
        "token_endpoint_auth_methods_supported",
        List.of("client_secret_post", "private_key_jwt", "client_secret_basic"));
    return document;
  }

  @Override
  Map<String, Object> publicKey() {
    Map<String, Object> key = super.publicKey();
    key.put("issuer", issuer(keyDirectory));
    return key;
  }

  /** It knows a key by the thumbprint of the certificate that was uploaded. */
  @Override
  boolean namesClientKey(JWSHeader header) {
    return header.getAlgorithm().equals(JWSAlgorithm.PS256)
        && clientKey.getX509CertSHA256Thumbprint().equals(header.getX509CertSHA256Thumbprint());
  }
}
