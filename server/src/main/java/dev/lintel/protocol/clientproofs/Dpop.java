package dev.lintel.protocol.clientproofs;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.RSAKey;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.directory.clients.Client;
import dev.lintel.federation.connections.UpstreamFailure;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.net.URISyntaxException;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jwt.DPoPProofContext;
import org.springframework.security.oauth2.jwt.DPoPProofJwtDecoderFactory;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.stereotype.Service;

/** Checks DPoP proofs (RFC 9449 4.3). Each is accepted once, across all nodes. */
@Service
public final class Dpop {
  public static final String HEADER = "DPoP";
  public static final String NONCE_HEADER = "DPoP-Nonce";
  public static final String USE_NONCE = "use_dpop_nonce";
  static final String INVALID = "invalid_dpop_proof";

  private static final Duration SKEW = Duration.ofSeconds(60);
  private static final int MAX_LENGTH = 8000;

  /** What a proof must have been made for. Any of the addresses will do. */
  public record Target(String method, List<String> addresses) {}

  private final JwtDecoder decoder;
  private final Limits limits;
  private final Clock clock;

  Dpop(Limits limits, Clock clock) {
    this.limits = limits;
    this.clock = clock;
    // Spring checks type, key and signature. Its rules for claims go by one process and the
    // system's clock.
    var factory = new DPoPProofJwtDecoderFactory();
    factory.setJwtValidatorFactory(context -> jwt -> OAuth2TokenValidatorResult.success());
    this.decoder =
        factory.createDecoder(
            DPoPProofContext.withDPoPProof("any")
                .method("POST")
                .targetUri("https://any.invalid")
                .build());
  }

  /**
   * The thumbprint of the proof's key.
   *
   * @param accessToken the one that it must have been made for, if any
   */
  public String verify(
      HttpServletRequest request,
      Client client,
      Target target,
      @Nullable String accessToken,
      Function<String, Problem> refusal) {
    List<String> proofs = Collections.list(request.getHeaders(HEADER));
    try {
      require(proofs.size() == 1, "must be sent, once, in the header DPoP");
      require(proofs.get(0).length() <= MAX_LENGTH, "is longer than " + MAX_LENGTH + " characters");
      Jwt proof = decode(proofs.get(0));
      String thumbprint = thumbprint(proofs.get(0), client);
      require(
          target.method().equals(proof.getClaims().get("htm")),
          "must have the htm " + target.method());
      require(
          proof.getClaims().get("htu") instanceof String htu
              && target.addresses().stream().anyMatch(address -> isSame(address, htu)),
          "must have the htu " + target.addresses().get(0));
      require(
          accessToken == null
              || MutualTls.sha256(accessToken.getBytes(US_ASCII))
                  .equals(proof.getClaims().get("ath")),
          "must have the access token's hash as its ath");
      Instant end = checkTimes(proof);
      require(proof.getId() != null && !proof.getId().isEmpty(), "lacks jti");
      require(
          limits.isFirstUse("proof by " + thumbprint + " " + proof.getId(), end),
          "was already used");
      return thumbprint;
    } catch (UpstreamFailure failure) {
      throw refusal.apply(failure.getMessage() + ".");
    }
  }

  private Jwt decode(String text) {
    try {
      return decoder.decode(text);
    } catch (RuntimeException e) {
      throw wrong(
          "must be a JWT of the typ dpop+jwt, signed with the key whose public part is its jwk");
    }
  }

  private static String thumbprint(String text, Client client) {
    try {
      JWSObject proof = JWSObject.parse(text);
      JWSHeader header = proof.getHeader();
      require(
          ClientJwts.algorithmsFor(client).contains(header.getAlgorithm()),
          "is signed with " + header.getAlgorithm());
      require(
          !(header.getJWK() instanceof RSAKey key) || key.size() >= 2048,
          "has an RSA key of fewer than 2048 bits");
      // Spring would make one up from exp.
      require(proof.getPayload().toJSONObject().get("iat") instanceof Number, "lacks iat");
      return header.getJWK().computeThumbprint().toString();
    } catch (ParseException | JOSEException e) {
      throw wrong("has an unusable jwk");
    }
  }

  /** Returns when it is too old. */
  private Instant checkTimes(Jwt proof) {
    Instant now = clock.instant();
    Instant made = requireNonNull(proof.getIssuedAt());
    require(
        Duration.between(made, now).abs().compareTo(SKEW) <= 0,
        "must have an iat within a minute of now");
    require(proof.getExpiresAt() == null || now.isBefore(proof.getExpiresAt()), "has expired");
    require(
        proof.getNotBefore() == null || !now.plus(SKEW).isBefore(proof.getNotBefore()),
        "is from the future");
    return made.plus(SKEW);
  }

  /** Without query and fragment, and whatever the case of scheme and host (RFC 3986 6.2). */
  private static boolean isSame(String address, String htu) {
    try {
      URI wanted = new URI(address).normalize();
      URI given = new URI(htu.replaceFirst("(?s)[?#].*", "")).normalize();
      return Urls.isWeb(given)
          && given.getHost() != null
          && wanted.getHost() != null
          && Urls.origin(given).equals(Urls.origin(wanted))
          && path(given).equals(path(wanted));
    } catch (URISyntaxException e) {
      return false;
    }
  }

  private static String path(URI uri) {
    return uri.getRawPath().isEmpty() ? "/" : uri.getRawPath();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw wrong(otherwise);
    }
  }

  private static UpstreamFailure wrong(String message) {
    return UpstreamFailure.wrong("The DPoP proof " + message);
  }
}
