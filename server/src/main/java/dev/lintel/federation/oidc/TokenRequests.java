package dev.lintel.federation.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import dev.lintel.base.input.Secret;
import dev.lintel.federation.connections.ClientKey;
import dev.lintel.federation.connections.OpenId;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.oidc.ProviderMetadata.Endpoints;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Redeems a code, and authenticates Lintel in the way that the entry and the provider have. */
@Component
final class TokenRequests {
  private static final Duration ASSERTION_LIFETIME = Duration.ofMinutes(5);

  private final Providers providers;
  private final Clock clock;

  TokenRequests(Providers providers, Clock clock) {
    this.providers = providers;
    this.clock = clock;
  }

  JsonNode redeem(Provider provider, ProviderMetadata upstream, Map<String, String> form) {
    OpenId entry = requireNonNull(provider.openId());
    Endpoints endpoints = upstream.endpoints.get();
    Secret secret = providers.secret(provider);
    Map<String, String> headers = new HashMap<>(Map.of("Accept", "application/json"));
    String team = entry.teamId();
    if (team != null) {
      // Apple's secret is a JWT that expires, so each request gets a new one.
      form.put("client_id", entry.clientId());
      form.put("client_secret", signed(provider, secret, team, entry.issuer()));
      form.remove("code_verifier");
    } else if (entry.takesPrivateKey()) { // RFC 7523 2.2
      // It goes to the token endpoint alone, so a provider cannot get one for another's.
      String audience =
          "issuer".equals(entry.assertionAudience()) ? entry.issuer() : endpoints.token();
      form.put("client_id", entry.clientId());
      form.put("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer");
      form.put("client_assertion", signed(provider, secret, entry.clientId(), audience));
    } else if (endpoints.authMethods().contains("client_secret_basic")
        || !endpoints.authMethods().contains("client_secret_post")) { // RFC 6749 2.3.1
      String pair =
          URLEncoder.encode(entry.clientId(), UTF_8)
              + ":"
              + URLEncoder.encode(secret.value(), UTF_8);
      headers.put(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
    } else {
      form.putAll(Map.of("client_id", entry.clientId(), "client_secret", secret.value()));
    }
    return ProviderCalls.json(
        "The token response",
        ProviderCalls.require(
                200, "The token endpoint", upstream.calls.post(endpoints.token(), headers, form))
            .text());
  }

  private String signed(Provider provider, Secret secret, String issuer, String audience) {
    JWK key = ClientKey.of(provider, secret);
    boolean microsoft = provider.is(ProviderType.MICROSOFT);
    JWSAlgorithm algorithm =
        !(key instanceof RSAKey)
            ? JWSAlgorithm.ES256
            : microsoft || JWSAlgorithm.PS256.equals(key.getAlgorithm())
                ? JWSAlgorithm.PS256
                : JWSAlgorithm.RS256;
    long now = clock.instant().getEpochSecond();
    Map<String, Object> claims =
        Map.of(
            "iss",
            issuer,
            "sub",
            requireNonNull(provider.openId()).clientId(),
            "aud",
            audience,
            "jti",
            UUID.randomUUID().toString(),
            "iat",
            now,
            "nbf",
            now - ProviderJws.SKEW.toSeconds(),
            "exp",
            now + ASSERTION_LIFETIME.toSeconds());
    JWSObject jws =
        new JWSObject(
            new JWSHeader.Builder(algorithm)
                .type(JOSEObjectType.JWT)
                .keyID(microsoft ? null : key.getKeyID())
                .x509CertSHA256Thumbprint(key.getX509CertSHA256Thumbprint())
                .build(),
            new Payload(claims));
    try {
      jws.sign(new DefaultJWSSignerFactory().createJWSSigner(key, algorithm));
    } catch (JOSEException e) {
      throw UpstreamFailure.wrong("The entry's private_key cannot sign with " + algorithm);
    }
    return jws.serialize();
  }
}
