package dev.lintel.protocol.signing;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.directory.clients.TokenOptions;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.KeyUnavailableException;
import java.text.ParseException;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Service;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Signs Lintel's tokens, and recognises them when they come back. */
@Service
public final class Jwts {
  /** One kind must never pass for another (RFC 8725 3.11 and 3.12). */
  public enum Type {
    ACCESS_TOKEN("at+jwt"),
    ID_TOKEN("JWT"),
    LOGOUT_TOKEN("logout+jwt");

    private final String header;

    Type(String header) {
      this.header = header;
    }

    /**
     * An access token may have an ID token's {@code typ}. Its {@code client_id} then tells them
     * apart: no release puts that claim into an ID token, or lets anyone else do so.
     */
    private boolean isThatOf(Genuine token) {
      return token.type().equalsIgnoreCase(ID_TOKEN.header)
          ? this == (token.claims().has("client_id") ? ACCESS_TOKEN : ID_TOKEN)
          : token.type().equalsIgnoreCase(header);
    }
  }

  /**
   * A token whose signature is right, and how far its key still counts. Its claims are shared, and
   * must not be changed.
   *
   * @param published whether the key is in the key set
   * @param withdrawn whether the key may be in other hands
   */
  public record Verified(JsonNode claims, boolean published, boolean withdrawn) {}

  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();
  private static final int LONGEST_KEPT = 4096;

  private record Kind(String typ, Algorithm algorithm, String kid) {}

  private record Header(JWSHeader parsed, String encoded) {}

  private record Genuine(String type, String kid, JsonNode claims) {}

  private final LoadingCache<Kind, Header> headers =
      Caffeine.newBuilder().maximumSize(50).build(Jwts::header);

  /**
   * A gateway asks about one token many times. Only the signature is remembered, and not how its
   * key stands.
   */
  private final Cache<String, Genuine> genuine =
      Caffeine.newBuilder().maximumSize(1000).executor(Runnable::run).build();

  private final KeyRings keys;
  private final Issuer issuer;

  Jwts(KeyRings keys, Issuer issuer) {
    this.keys = keys;
    this.issuer = issuer;
  }

  public String sign(Type type, Algorithm algorithm, Map<String, Object> claims) {
    return sign(type.header, algorithm, claims);
  }

  /** With the {@code typ} and the algorithm that the client has chosen. */
  public String signAccessToken(TokenOptions options, Map<String, Object> claims) {
    return sign(options.accessTokenTyp(), options.accessTokenSignedResponseAlg(), claims);
  }

  private String sign(String typ, Algorithm algorithm, Map<String, Object> claims) {
    KeyRing.Signer key = keys.current().signers().get(algorithm);
    if (key == null) {
      throw new KeyUnavailableException(
          "There is no " + algorithm + " key until a new one is made.");
    }
    Header header = headers.get(new Kind(typ, algorithm, requireNonNull(key.key().kid())));
    // Put together here, since Nimbus would write the header anew each time and has a slow Base64.
    String input =
        header.encoded() + "." + BASE64.encodeToString(Json.MAPPER.writeValueAsBytes(claims));
    try {
      return input + "." + key.signer().sign(header.parsed(), input.getBytes(US_ASCII));
    } catch (JOSEException e) {
      throw e.getCause() instanceof KeyUnavailableException unavailable
          ? unavailable
          : new IllegalStateException("Cannot sign with key " + key.key().kid(), e);
    }
  }

  /** A token of this type that this issuer signed, with any key. Expiry is the caller's matter. */
  public Optional<Verified> verify(Type type, String text) {
    Genuine token = genuine.getIfPresent(text);
    if (token == null) {
      token = parse(text).flatMap(this::check).orElse(null);
      if (token == null) {
        return Optional.empty();
      }
      if (text.length() <= LONGEST_KEPT) {
        genuine.put(text, token);
      }
    }
    KeyRing.Known known = keys.current().byId().get(token.kid());
    return known == null || !type.isThatOf(token)
        ? Optional.empty()
        : Optional.of(
            new Verified(token.claims(), known.key().isInKeySet(), known.key().withdrawn()));
  }

  private Optional<Genuine> check(JWSObject token) {
    JWSHeader header = token.getHeader();
    KeyRing.Known known = keys.current().byId().get(header.getKeyID());
    return known == null || !isSignedBy(known.verifier().get(), token)
        ? Optional.empty()
        : readClaims(token)
            .filter(claims -> issuer.url().equals(claims.path("iss").stringValue(null)))
            .map(
                claims -> new Genuine(String.valueOf(header.getType()), header.getKeyID(), claims));
  }

  private static Header header(Kind kind) {
    JWSHeader header =
        new JWSHeader.Builder(kind.algorithm().jws())
            .type(new JOSEObjectType(kind.typ()))
            .keyID(kind.kid())
            .build();
    return new Header(header, header.toBase64URL().toString());
  }

  /** Whoever holds a withdrawn key can sign anything. */
  private static Optional<JsonNode> readClaims(JWSObject token) {
    try {
      String payload = token.getPayload().toBase64URL().toString();
      return Optional.of(Json.MAPPER.readTree(Base64.getUrlDecoder().decode(payload)));
    } catch (JacksonException | IllegalArgumentException e) {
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
