package dev.lintel.directory.clients;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.keys.Algorithm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is demanded of a client beyond the defaults. */
public record SecurityRequirements(
    @Nullable String securityProfile,
    boolean dpopBoundAccessTokens,
    boolean requireDpopNonce,
    boolean tlsClientCertificateBoundAccessTokens,
    boolean requirePushedAuthorizationRequests,
    boolean requireSignedRequestObject) {
  static final SecurityRequirements NONE =
      new SecurityRequirements(null, false, false, false, false, false);

  static SecurityRequirements read(Fields fields, String method) {
    boolean dpop = fields.flag("dpop_bound_access_tokens", false);
    return new SecurityRequirements(
        fields.optional("security_profile", Formats.oneOf(List.of("fapi2"))).orElse(null),
        dpop,
        fields.flag("require_dpop_nonce", false),
        fields.flag(
            "tls_client_certificate_bound_access_tokens",
            !dpop && List.of(Client.TLS, Client.SELF_SIGNED_TLS).contains(method)),
        fields.flag("require_pushed_authorization_requests", false),
        fields.flag("require_signed_request_object", false));
  }

  /** The FAPI 2.0 Security Profile. */
  public boolean isFapi() {
    return securityProfile != null;
  }

  public boolean demandsDpop() {
    return dpopBoundAccessTokens || (isFapi() && !tlsClientCertificateBoundAccessTokens);
  }

  public boolean demandsPush() {
    return requirePushedAuthorizationRequests || isFapi();
  }

  /** What of the profile can be told from the registration (5.3.2). */
  static void checkFapi(Client client, Fields fields) {
    String reason = " with security_profile: fapi2";
    if (client.isPublic() || client.hasSecret()) {
      fields.reject(
          "token_endpoint_auth_method",
          "must be private_key_jwt, tls_client_auth or self_signed_tls_client_auth" + reason);
    }
    if (!List.of(Client.AUTHORIZATION_CODE, Client.REFRESH_TOKEN, Client.CLIENT_CREDENTIALS)
        .containsAll(client.grantTypes())) {
      fields.reject(
          "grant_types",
          "may have only authorization_code, refresh_token and client_credentials" + reason);
    }
    if (!client.requirePkce()) {
      fields.reject("require_pkce", "cannot be false" + reason);
    }
    if (client.accessTokenSignedResponseAlg() == Algorithm.RS256) {
      fields.reject("access_token_signed_response_alg", "must be PS256 or ES256" + reason);
    }
    if (client.idTokenSignedResponseAlg() == Algorithm.RS256) {
      fields.reject("id_token_signed_response_alg", "must be PS256 or ES256" + reason);
    }
  }
}
