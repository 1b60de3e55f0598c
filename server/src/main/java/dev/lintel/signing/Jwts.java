package dev.lintel.signing;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.Payload;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.KeyUnavailableException;
import dev.lintel.platform.Issuer;
import dev.lintel.platform.Json;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Service;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Signs Lintel's tokens, and recognises them when they come back. */
@Service
public final class Jwts {
  /** The {@code typ} header keeps one kind from passing for another (RFC 8725 3.11). */
  public enum Type {
    ACCESS_TOKEN("at+jwt"),
    ID_TOKEN("JWT"),
    LOGOUT_TOKEN("logout+jwt");

    private final String header;

    Type(String header) {
      this.header = header;
    }
  }

  /**
   * A token whose signature is right, and how far its key still counts.
   *
   * @param published whether the key is in the key set
   * @param withdrawn whether the key may be in other hands
   */
  public record Verified(JsonNode claims, boolean published, boolean withdrawn) {}

  private final KeyRings keys;
  private final Issuer issuer;

  Jwts(KeyRings keys, Issuer issuer) {
    this.keys = keys;
    this.issuer = issuer;
  }

  public String sign(Type type, Algorithm algorithm, Map<String, Object> claims) {
    KeyRing.Signer key = keys.current().signers().get(algorithm);
    if (key == null) {
      throw new KeyUnavailableException(
          "There is no " + algorithm + " key until a new one is made.");
    }
    JWSHeader header =
        new JWSHeader.Builder(algorithm.jws())
            .type(new JOSEObjectType(type.header))
            .keyID(key.key().kid())
            .build();
    JWSObject token = new JWSObject(header, new Payload(Json.MAPPER.writeValueAsBytes(claims)));
    try {
      token.sign(key.signer());
    } catch (JOSEException e) {
      throw e.getCause() instanceof KeyUnavailableException unavailable
          ? unavailable
          : new IllegalStateException("Cannot sign with key " + key.key().kid(), e);
    }
    return token.serialize();
  }

  /** A token of this type that this issuer signed, with any key. Expiry is the caller's matter. */
  public Optional<Verified> verify(Type type, String text) {
    JWSObject token = parse(text).orElse(null);
    if (token == null || !new JOSEObjectType(type.header).equals(token.getHeader().getType())) {
      return Optional.empty();
    }
    KeyRing.Known known = keys.current().byId().get(token.getHeader().getKeyID());
    if (known == null || !isSignedBy(known.verifier().get(), token)) {
      return Optional.empty();
    }
    return readClaims(token)
        .filter(claims -> issuer.url().equals(claims.path("iss").stringValue(null)))
        .map(claims -> new Verified(claims, known.key().isInKeySet(), known.key().withdrawn()));
  }

  /** Whoever holds a withdrawn key can sign anything. */
  private static Optional<JsonNode> readClaims(JWSObject token) {
    try {
      return Optional.of(Json.MAPPER.readTree(token.getPayload().toBytes()));
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }

  private static Optional<JWSObject> parse(String text) {
    try {
      return Optional.of(JWSObject.parse(text));
    } catch (ParseException | RuntimeException e) {
      // Nimbus throws unchecked exceptions too, as for a header that is JSON's null.
      return Optional.empty();
    }
  }

  private static boolean isSignedBy(JWSVerifier verifier, JWSObject token) {
    try {
      return token.verify(verifier);
    } catch (JOSEException e) {
      return false;
    }
  }
}
