package dev.lintel.testing;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.X509CertUtils;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.util.X509CertificateUtils;
import dev.lintel.base.input.Json;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;

/** A client's key, in the forms that people have it in. */
public record PemKey(JWK key, String pem) {
  public static PemKey p256() throws Exception {
    ECKey key = new ECKeyGenerator(Curve.P_256).keyIDFromThumbprint(true).generate();
    return new PemKey(key, pem(key.toPrivateKey()));
  }

  /** With a self-signed certificate after the key. */
  public static PemKey rsa() throws Exception {
    RSAKey key = new RSAKeyGenerator(2048).keyIDFromThumbprint(true).generate();
    X509Certificate certificate =
        X509CertificateUtils.generateSelfSigned(
            new Issuer("Lintel"),
            Date.from(Instant.now()),
            Date.from(Instant.now().plusSeconds(3600)),
            key.toPublicKey(),
            key.toPrivateKey());
    return new PemKey(
        new RSAKey.Builder(key)
            .x509CertSHA256Thumbprint(X509CertUtils.computeSHA256Thumbprint(certificate))
            .build(),
        pem(key.toPrivateKey()) + X509CertUtils.toPEMString(certificate));
  }

  /** As a string of YAML or JSON. */
  public String quoted() {
    return Json.write(pem);
  }

  private static String pem(PrivateKey key) {
    return "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
        .formatted(Base64.getMimeEncoder().encodeToString(key.getEncoded()));
  }
}
