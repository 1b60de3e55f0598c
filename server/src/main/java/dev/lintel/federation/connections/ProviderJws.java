package dev.lintel.federation.connections;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import dev.lintel.base.input.Json;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A provider's JWS. Its claims can be had only by verifying it. */
public final class ProviderJws {
  public static final Duration SKEW = Duration.ofSeconds(60);

  private final String what;
  private final JWSObject jws;

  /** Only algorithms with a public key can be allowed. */
  public ProviderJws(String what, String text, Set<JWSAlgorithm> allowed) {
    this.what = what;
    try {
      this.jws = JWSObject.parse(text.strip());
    } catch (ParseException | RuntimeException e) {
      throw UpstreamFailure.wrong(what + " is not a signed JWT");
    }
    require(
        allowed.contains(jws.getHeader().getAlgorithm()),
        "is signed with " + jws.getHeader().getAlgorithm());
  }

  public static JWKSet keys(String what, JsonNode set) {
    try {
      return JWKSet.parse(Json.write(Map.of("keys", set.path("keys"))));
    } catch (ParseException | RuntimeException e) {
      throw UpstreamFailure.wrong(what + " is not a valid key set");
    }
  }

  public ProviderJws ofType(String... types) {
    String type = String.valueOf(jws.getHeader().getType());
    require(List.of(types).contains(type), "has the typ " + type);
    return this;
  }

  public ProviderJws ofTypeIfAny(String... types) {
    return jws.getHeader().getType() == null ? this : ofType(types);
  }

  public boolean hasKeyIn(JWKSet keys) {
    return !candidates(keys).isEmpty();
  }

  /** Checks the signature, {@code iss}, and those of the times that it has. */
  public JsonNode verify(JWKSet keys, Set<String> issuers, Instant now) {
    return verify(keys, issuers::contains, now);
  }

  public JsonNode verify(JWKSet keys, Predicate<String> isIssuer, Instant now) {
    require(hasKeyIn(keys), "is signed with the unknown key " + jws.getHeader().getKeyID());
    require(candidates(keys).stream().anyMatch(this::isSignedBy), "has a wrong signature");
    JsonNode claims = ProviderCalls.json(what, jws.getPayload().toString());
    require(isIssuer.test(claims.path("iss").stringValue("")), "has the iss " + claims.path("iss"));
    require(
        time(claims, "exp").map(end -> now.isBefore(end.plus(SKEW))).orElse(true), "has expired");
    require(
        Stream.of("iat", "nbf")
            .flatMap(name -> time(claims, name).stream())
            .noneMatch(now.plus(SKEW)::isBefore),
        "is from the future");
    return claims;
  }

  /** OIDC Core 3.1.3.7, but for the nonce. */
  public JsonNode verifyIdToken(
      JWKSet keys, Predicate<String> isIssuer, Collection<String> clientIds, Instant now) {
    JsonNode claims = verify(keys, isIssuer, now);
    List<String> audience = ProviderCalls.texts(claims.path("aud"));
    require(claims.has("exp") && claims.has("iat"), "lacks exp or iat");
    require(!Collections.disjoint(audience, clientIds), "has the aud " + claims.path("aud"));
    require(
        claims.has("azp")
            ? clientIds.contains(claims.path("azp").stringValue(""))
            : audience.size() == 1,
        "was issued to another party");
    require(claims.path("sub").stringValue("").matches("\\P{Cc}{1,255}"), "has no usable sub");
    return claims;
  }

  public Optional<Instant> time(JsonNode claims, String name) {
    JsonNode value = claims.path(name);
    require(
        value.isMissingNode()
            || (value.isNumber() && Math.abs(value.numberValue().doubleValue()) < 1e11),
        "has an unusable " + name);
    return value.isMissingNode()
        ? Optional.empty()
        : Optional.of(Instant.ofEpochSecond(value.numberValue().longValue()));
  }

  /** Fails with a message made of the document's name and {@code otherwise}. */
  public void require(boolean condition, String otherwise) {
    if (!condition) {
      throw UpstreamFailure.wrong(what + " " + otherwise);
    }
  }

  private List<JWK> candidates(JWKSet keys) {
    return new JWKSelector(
            JWKMatcher.forJWSHeader(
                new JWSHeader.Builder(jws.getHeader().getAlgorithm())
                    .keyID(jws.getHeader().getKeyID())
                    .build()))
        .select(keys).stream().limit(10).toList();
  }

  private boolean isSignedBy(JWK key) {
    try {
      return !(key instanceof RSAKey && key.size() < 2048)
          && key instanceof AsymmetricJWK pair
          && jws.verify(
              new DefaultJWSVerifierFactory()
                  .createJWSVerifier(jws.getHeader(), pair.toPublicKey()));
    } catch (JOSEException e) {
      return false;
    }
  }
}
