package dev.lintel.standins.federation;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A P-256 key that signs with ES256. */
record SigningKey(ECKey jwk) {
  static SigningKey generate(String kid) {
    try {
      return new SigningKey(
          new ECKeyGenerator(Curve.P_256).keyID(kid).keyUse(KeyUse.SIGNATURE).generate());
    } catch (JOSEException e) {
      throw new IllegalStateException("Cannot generate a key", e);
    }
  }

  /** Another key under the same kid, so that only checking the signature exposes it. */
  SigningKey impostor() {
    return generate(jwk.getKeyID());
  }

  JWKSet publicKeys() {
    return new JWKSet(jwk.toPublicJWK());
  }

  String sign(@Nullable String type, Map<String, Object> claims) {
    JWSHeader header =
        new JWSHeader.Builder(JWSAlgorithm.ES256)
            .type(type == null ? null : new JOSEObjectType(type))
            .keyID(jwk.getKeyID())
            .x509CertChain(jwk.getX509CertChain())
            .build();
    try {
      var signed = new JWSObject(header, new Payload(claims));
      signed.sign(new ECDSASigner(jwk));
      return signed.serialize();
    } catch (JOSEException e) {
      throw new IllegalStateException("Cannot sign", e);
    }
  }

  @Override
  public String toString() {
    return "SigningKey " + jwk.getKeyID();
  }
}
