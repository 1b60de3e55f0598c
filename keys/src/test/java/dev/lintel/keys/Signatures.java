package dev.lintel.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import java.security.PublicKey;

/** Signs as Lintel does, and verifies as a stranger with only the published key would. */
final class Signatures {
  private Signatures() {}

  static JWSObject sign(Algorithm algorithm, JWSSigner signer) throws JOSEException {
    JWSObject token = new JWSObject(new JWSHeader(algorithm.jws()), new Payload(Randoms.token()));
    token.sign(signer);
    return token;
  }

  static boolean verifies(JWSObject token, JWK published) throws Exception {
    PublicKey key = ((AsymmetricJWK) JWK.parse(published.toJSONString())).toPublicKey();
    return token.verify(new DefaultJWSVerifierFactory().createJWSVerifier(token.getHeader(), key));
  }
}
