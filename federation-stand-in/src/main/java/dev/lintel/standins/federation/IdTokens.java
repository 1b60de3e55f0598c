package dev.lintel.standins.federation;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDHEncrypter;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One insurer's ID tokens: signed with its token key, then encrypted to the relying party. */
final class IdTokens {
  static final String VERSION_1 = "1.0.0";
  static final String VERSION_2 = "2.0.0";
  static final Duration LIFETIME = Duration.ofMinutes(5); // A_22316

  private final Site site;
  private final Conditions conditions;
  private volatile SigningKey key;

  IdTokens(Site site, Conditions conditions) {
    this.site = site;
    this.conditions = conditions;
    this.key = certified(newKid(), conditions.now());
  }

  void rotateKey() {
    key = certified(newKid(), conditions.now());
  }

  JWKSet publicKeys() {
    return key.publicKeys();
  }

  List<String> versions() {
    return conditions.on(Switch.VERSION_1_ONLY)
        ? List.of(VERSION_1)
        : List.of(VERSION_1, VERSION_2);
  }

  String issue(Login login, RelyingParty party) {
    // A_27598: the highest version that both sides support.
    boolean version1 =
        !versions().contains(VERSION_2)
            || !MetadataRules.versions(party.metadata()).contains(VERSION_2);
    SigningKey signer =
        conditions.on(Switch.FOREIGN_TOKEN_KEY)
            ? certified(key.jwk().getKeyID(), conditions.now())
            : key;
    String type = conditions.on(Switch.OTHER_TOKEN_TYP) ? "id_token+jwt" : "JWT";
    String signed =
        signer.sign(conditions.on(Switch.NO_TOKEN_TYP) ? null : type, claims(login, version1));
    return conditions.on(Switch.UNENCRYPTED_TOKEN)
        ? signed
        : encrypt(signed, party.encryptionKey(), version1);
  }

  private Map<String, Object> claims(Login login, boolean version1) {
    PushedRequest request = login.request();
    Assurance assurance = Assurance.reached(request.demands(), version1, conditions);
    Instant now = conditions.now();
    Instant issued =
        conditions.on(Switch.EXPIRED_TOKEN) ? now.minus(LIFETIME.multipliedBy(2)) : now;
    Map<String, Object> claims = new HashMap<>(assurance.claims(version1));
    claims.put("iss", spoiledBy(Switch.WRONG_ISS, site.issuer()));
    claims.put("aud", spoiledBy(Switch.WRONG_AUD, request.clientId()));
    claims.put("nonce", spoiledBy(Switch.WRONG_NONCE, request.nonce()));
    claims.put("sub", assurance.isGuest() ? Tokens.random(32) : pairwise(login)); // A_23197-01
    claims.put("iat", issued.getEpochSecond());
    claims.put("exp", issued.plus(LIFETIME).getEpochSecond());
    login
        .person()
        .claims(site.profile(), now)
        .forEach(
            (name, value) -> {
              if (request.personalClaims().contains(name)
                  && !conditions.on(Switch.MISSING_CLAIMS)) {
                claims.put(name, conditions.on(Switch.EMPTY_CLAIMS) ? "" : value);
              }
            });
    return claims;
  }

  /** From the insurer's name, not its URL, so that it outlasts a restart on another port. */
  private String pairwise(Login login) {
    return Tokens.sha256(
            String.join("\n", site.name(), login.request().clientId(), login.person().id()))
        .toString();
  }

  private String spoiledBy(Switch fault, String value) {
    return conditions.on(fault) ? value + "-other" : value;
  }

  private static String encrypt(String signed, ECKey recipient, boolean version1) {
    JWEHeader header =
        new JWEHeader.Builder(JWEAlgorithm.ECDH_ES, EncryptionMethod.A256GCM)
            .contentType("JWT")
            .keyID(recipient.getKeyID())
            .customParams(version1 ? Map.of() : Map.of("version", VERSION_2))
            .build();
    try {
      var token = new JWEObject(header, new Payload(signed));
      token.encrypt(new ECDHEncrypter(recipient));
      return token.serialize();
    } catch (JOSEException e) {
      throw new IllegalStateException("Cannot encrypt", e);
    }
  }

  private static String newKid() {
    return "puk_token_" + Tokens.randomHex();
  }

  /** The certificate stands for a TI certificate, and lasts however far a test moves the clock. */
  private static SigningKey certified(String kid, Instant now) {
    return new SigningKey(
        Certificates.selfSigned(
            SigningKey.generate(kid).jwk(),
            now.minus(Duration.ofDays(1)),
            Duration.ofDays(36_500)));
  }
}
