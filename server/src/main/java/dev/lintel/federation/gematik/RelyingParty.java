package dev.lintel.federation.gematik;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.federation.connections.Federation;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.keys.FederationKey;
import dev.lintel.keys.FederationRing;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** What Lintel tells the federation about itself. */
@Service
public final class RelyingParty {
  public static final String STATEMENT_TYPE = "entity-statement+jwt";
  public static final String WELL_KNOWN = "/.well-known/openid-federation";
  static final List<String> VERSIONS = List.of("1.0.0", "2.0.0");

  /** What gematik's registration asks for. The first of the keys is the one that signs now. */
  public record Enrolment(
      String entityUrl,
      Provider provider,
      List<String> scopes,
      List<String> redirectUris,
      JWKSet statementKeys) {}

  private final Providers providers;
  private final FederationKeys keys;
  private final Settings settings;

  RelyingParty(Providers providers, FederationKeys keys, Settings settings) {
    this.providers = providers;
    this.keys = keys;
    this.settings = settings;
  }

  /** Empty unless an entry of type gesundheitsid has this key. */
  public Optional<Enrolment> enrolment(String key) {
    return providers
        .load(key)
        .map(Providers.Listed::provider)
        .filter(provider -> provider.federation() != null)
        .map(
            provider ->
                new Enrolment(
                    entityUrl(provider),
                    provider,
                    List.copyOf(Formats.words(provider.scope())),
                    redirectUris(provider),
                    publicKeys(keys.of(provider), FederationKey.Purpose.STATEMENT)));
  }

  /** Lintel's entity URL, which is also its {@code client_id}. */
  String entityUrl(Provider provider) {
    return settings.get(Setting.ISSUER).resolve(provider.route());
  }

  String redirectUri(Provider provider, boolean appToApp) {
    String app = requireNonNull(provider.federation()).appRedirectUri();
    return appToApp && app != null
        ? app
        : settings.get(Setting.ISSUER).resolve(provider.callbackRoute());
  }

  /** A_23034-02. It is made for each request, and so is never behind a change (A_28857). */
  public String statement(Provider provider) {
    Federation federation = requireNonNull(provider.federation());
    FederationRing ring = keys.of(provider);
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("iss", entityUrl(provider));
    claims.put("sub", entityUrl(provider));
    claims.put("iat", ring.now().getEpochSecond());
    claims.put("exp", ring.now().plus(Duration.ofHours(24)).getEpochSecond());
    claims.put("jwks", publicKeys(ring, FederationKey.Purpose.STATEMENT).toJSONObject());
    claims.put("authority_hints", List.of(federation.masterUrl()));
    claims.put(
        "metadata",
        Map.of(
            "openid_relying_party",
            metadata(provider, federation, ring),
            "federation_entity",
            Map.of(
                "name",
                federation.clientName(),
                "organization_name",
                federation.organizationName(),
                "contacts",
                federation.contacts())));
    FederationKey key = ring.current(FederationKey.Purpose.STATEMENT);
    JWSObject statement =
        new JWSObject(
            new JWSHeader.Builder(JWSAlgorithm.ES256)
                .type(new JOSEObjectType(STATEMENT_TYPE))
                .keyID(key.kid())
                .build(),
            new Payload(Json.write(claims)));
    try {
      statement.sign(new ECDSASigner(key.pair()));
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
    return statement.serialize();
  }

  private Map<String, Object> metadata(
      Provider provider, Federation federation, FederationRing ring) {
    Map<String, Object> metadata = new LinkedHashMap<>();
    metadata.put(
        "jwks",
        publicKeys(ring, FederationKey.Purpose.TLS, FederationKey.Purpose.DECRYPTION)
            .toJSONObject());
    metadata.put("client_name", federation.clientName());
    metadata.put("organization_name", federation.organizationName());
    metadata.put("keywords", federation.keywords());
    metadata.put("contacts", federation.contacts());
    metadata.put("redirect_uris", redirectUris(provider));
    metadata.put("response_types", List.of("code"));
    metadata.put("grant_types", List.of("authorization_code"));
    metadata.put("client_registration_types", List.of("automatic"));
    metadata.put("require_pushed_authorization_requests", true);
    metadata.put("token_endpoint_auth_method", "self_signed_tls_client_auth");
    metadata.put("default_acr_values", List.of(Assurance.HIGH));
    metadata.put("scope", provider.scope());
    metadata.put("id_token_signed_response_alg", "ES256");
    metadata.put("id_token_encrypted_response_alg", "ECDH-ES");
    metadata.put("id_token_encrypted_response_enc", "A256GCM");
    metadata.put("ti_features_supported", Map.of("id_token_version_supported", VERSIONS));
    return metadata;
  }

  private List<String> redirectUris(Provider provider) {
    return Stream.of(redirectUri(provider, false), redirectUri(provider, true)).distinct().toList();
  }

  private static JWKSet publicKeys(FederationRing ring, FederationKey.Purpose... purposes) {
    return new JWKSet(
        Stream.of(purposes)
            .flatMap(purpose -> ring.published(purpose).stream())
            .<JWK>map(key -> key.pair().toPublicJWK())
            .toList());
  }
}
