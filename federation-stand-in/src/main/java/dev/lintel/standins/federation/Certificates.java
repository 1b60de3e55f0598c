package dev.lintel.standins.federation;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.util.Base64;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Self-signed certificates for 127.0.0.1. */
final class Certificates {
  private Certificates() {}

  /** The same key, with a certificate as its {@code x5c}. */
  static ECKey selfSigned(ECKey key, Instant from, Duration lifetime) {
    // A name of its own lets one trust store hold the certificates of several federations.
    var name = new X500Name("CN=Demo GesundheitsID " + Tokens.randomHex());
    try {
      byte[] certificate =
          new JcaX509v3CertificateBuilder(
                  name,
                  BigInteger.ONE,
                  Date.from(from),
                  Date.from(from.plus(lifetime)),
                  name,
                  key.toPublicKey())
              .addExtension(
                  Extension.subjectAlternativeName,
                  false,
                  new GeneralNames(
                      new GeneralName[] {
                        new GeneralName(GeneralName.iPAddress, Servers.HOST),
                        new GeneralName(GeneralName.dNSName, Servers.NAME)
                      }))
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(key.toPrivateKey()))
              .getEncoded();
      return new ECKey.Builder(key).x509CertChain(List.of(Base64.encode(certificate))).build();
    } catch (IOException | JOSEException | OperatorCreationException e) {
      throw new IllegalStateException("Cannot make a certificate", e);
    }
  }

  static boolean isSelfSigned(X509Certificate certificate) {
    try {
      certificate.verify(certificate.getPublicKey());
      return certificate.getIssuerX500Principal().equals(certificate.getSubjectX500Principal());
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  static boolean isValid(X509Certificate certificate, Instant now) {
    return !now.isBefore(certificate.getNotBefore().toInstant())
        && !now.isAfter(certificate.getNotAfter().toInstant());
  }
}
