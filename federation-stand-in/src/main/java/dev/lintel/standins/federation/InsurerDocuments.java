package dev.lintel.standins.federation;

import com.nimbusds.jose.jwk.JWKSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An insurer's entity statement and signed key set. */
final class InsurerDocuments {
  private final Site site;
  private final String masterUrl;
  private final IdTokens idTokens;
  private final Conditions conditions;
  private final SigningKey key = SigningKey.generate("puk_idp_sig");
  private final SigningKey impostor = key.impostor();

  InsurerDocuments(Site site, String masterUrl, IdTokens idTokens, Conditions conditions) {
    this.site = site;
    this.masterUrl = masterUrl;
    this.idTokens = idTokens;
    this.conditions = conditions;
  }

  JWKSet vouchedKeys() {
    return key.publicKeys();
  }

  Reply statement() {
    SigningKey signer = signer();
    Map<String, Object> claims =
        Statements.about(site.issuer(), signer.publicKeys(), site.issuer(), conditions);
    claims.put(
        "authority_hints",
        List.of(masterUrl + (conditions.on(Switch.OTHER_AUTHORITY_HINTS) ? "-other" : "")));
    claims.put(
        "metadata",
        Map.of("openid_provider", provider(), "federation_entity", Map.of("name", site.name())));
    return Reply.signed(signer, Statements.TYPE, claims);
  }

  Reply signedKeys() {
    Map<String, Object> claims = Statements.issuedBy(site.issuer(), conditions);
    claims.putAll(tokenKeys());
    String type = site.profile().hasSparseKeySet() ? "jwk-set+json" : "jwk-set+jwt";
    if (site.profile().hasSparseKeySet()) {
      claims.remove("exp");
    } else {
      claims.put("sub", site.issuer());
    }
    String named = conditions.on(Switch.WRONG_KEY_SET_TYP) ? Statements.TYPE : type;
    return new Reply(
        200,
        Map.of("Content-Type", "application/" + type),
        signer().sign(conditions.on(Switch.NO_KEY_SET_TYP) ? null : named, claims));
  }

  private Map<String, Object> tokenKeys() {
    List<Object> keys = new ArrayList<>();
    idTokens.publicKeys().getKeys().forEach(each -> keys.add(each.toJSONObject()));
    if (conditions.on(Switch.BRAINPOOL_KEY)) {
      keys.add(
          Map.of(
              "kty",
              "EC",
              "crv",
              "BP-256",
              "kid",
              "puk_bp",
              "x",
              Tokens.random(32),
              "y",
              Tokens.random(32)));
    }
    return Map.of("keys", keys);
  }

  private Map<String, Object> provider() {
    Map<String, Object> provider = new LinkedHashMap<>();
    provider.put("issuer", site.issuer());
    provider.put("organization_name", site.name());
    provider.put("authorization_endpoint", site.issuer() + Site.AUTHORIZE);
    provider.put("pushed_authorization_request_endpoint", site.backChannel(Site.PAR));
    provider.put("token_endpoint", site.backChannel(Site.TOKEN));
    if (conditions.on(Switch.INLINE_KEYS)) {
      provider.put("jwks", tokenKeys());
    } else {
      provider.put("signed_jwks_uri", site.issuer() + Site.KEYS);
    }
    provider.put("client_registration_types_supported", List.of("automatic"));
    provider.put("subject_types_supported", List.of("pairwise"));
    provider.put("response_types_supported", List.of("code"));
    provider.put("grant_types_supported", List.of("authorization_code"));
    provider.put("scopes_supported", Scopes.all());
    provider.put("claims_parameter_supported", true);
    provider.put("require_pushed_authorization_requests", true);
    provider.put("token_endpoint_auth_methods_supported", List.of("self_signed_tls_client_auth"));
    provider.put("id_token_signing_alg_values_supported", List.of("ES256"));
    provider.put("id_token_encryption_alg_values_supported", List.of("ECDH-ES"));
    provider.put("id_token_encryption_enc_values_supported", List.of("A256GCM"));
    provider.put("user_type_supported", List.of("IP"));
    provider.put(
        "ti_features_supported", Map.of("id_token_version_supported", idTokens.versions()));
    return provider;
  }

  private SigningKey signer() {
    return conditions.on(Switch.UNVOUCHED_KEY) ? impostor : key;
  }
}
