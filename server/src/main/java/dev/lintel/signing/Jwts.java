package dev.lintel.signing;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.Payload;
import dev.lintel.keys.Algorithm;
import dev.lintel.platform.Issuer;
import dev.lintel.platform.Json;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** Signs Lintel's tokens, and recognises them when they come back. */
@Service
public final class Jwts {
  /** The {@code typ} header keeps one kind from passing for another (RFC 8725 3.11). */
  public enum Type {
    ACCESS_TOKEN("at+jwt"),
    ID_TOKEN("JWT");

    private final String header;

    Type(String header) {
      this.header = header;
    }
  }

  private final SigningKeys keys;
  private final Issuer issuer;

  Jwts(SigningKeys keys, Issuer issuer) {
    this.keys = keys;
    this.issuer = issuer;
  }

  public String sign(Type type, Algorithm algorithm, Map<String, Object> claims) {
    KeyRing.Signer key = requireNonNull(keys.ring().signers().get(algorithm));
    JWSHeader header =
        new JWSHeader.Builder(algorithm.jws())
            .type(new JOSEObjectType(type.header))
            .keyID(key.keyId())
            .build();
    JWSObject token = new JWSObject(header, new Payload(Json.MAPPER.writeValueAsBytes(claims)));
    try {
      token.sign(key.signer());
    } catch (JOSEException e) {
      throw new IllegalStateException("Cannot sign with key " + key.keyId(), e);
    }
    return token.serialize();
  }

  /** The claims of a token of this type that this issuer signed. Expiry is the caller's matter. */
  public Optional<JsonNode> verify(Type type, String text) {
    return parse(text)
        .filter(token -> new JOSEObjectType(type.header).equals(token.getHeader().getType()))
        .filter(
            token -> isSignedBy(keys.ring().verifiers().get(token.getHeader().getKeyID()), token))
        .map(token -> Json.MAPPER.readTree(token.getPayload().toBytes()))
        .filter(claims -> claims.path("iss").asString().equals(issuer.url()));
  }

  private static Optional<JWSObject> parse(String text) {
    try {
      return Optional.of(JWSObject.parse(text));
    } catch (ParseException | RuntimeException e) {
      // Nimbus throws unchecked exceptions too, as for a header that is JSON's null.
      return Optional.empty();
    }
  }

  private static boolean isSignedBy(@Nullable JWSVerifier verifier, JWSObject token) {
    try {
      return verifier != null && token.verify(verifier);
    } catch (JOSEException e) {
      return false;
    }
  }
}
