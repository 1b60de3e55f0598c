package dev.lintel.testing;

import com.nimbusds.jose.util.X509CertUtils;
import com.nimbusds.oauth2.sdk.util.tls.TLSUtils;
import com.nimbusds.oauth2.sdk.util.tls.TLSVersion;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocketFactory;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key with its certificate. The first of the chain is its own. */
public record Certified(KeyPair keys, List<X509Certificate> chain) {
  /** An authority, or a client that has none. */
  public static Certified selfSigned(String name) throws Exception {
    return make(null, name, null, 30);
  }

  /** With no host name it is an authority itself. */
  public Certified issue(String name, String host, int days) throws Exception {
    return make(this, name, host, days);
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  public String thumbprint() {
    return X509CertUtils.computeSHA256Thumbprint(certificate()).toString();
  }

  public String pem() {
    return chain.stream()
        .map(X509CertUtils::toPEMString)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** Writes name.crt and name.key. */
  public void write(Path folder, String name) throws IOException {
    Files.writeString(folder.resolve(name + ".crt"), pem());
    Files.writeString(
        folder.resolve(name + ".key"),
        "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
            .formatted(Base64.getMimeEncoder().encodeToString(keys.getPrivate().getEncoded())));
  }

  public KeyStore trustStore() throws Exception {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    trusted.setCertificateEntry("authority", certificate());
    return trusted;
  }

  /** Trusts this authority, and shows the client's certificate if there is one. */
  public SSLSocketFactory sockets(Certified client) throws Exception {

    KeyStore own = KeyStore.getInstance("JKS");
    own.load(null, null);
    if (client != null) {
      own.setKeyEntry(
          "client",
          client.keys.getPrivate(),
          new char[0],
          client.chain.toArray(X509Certificate[]::new));
    }
    return TLSUtils.createSSLSocketFactory(trustStore(), own, new char[0], TLSVersion.TLS_1_3);
  }

  private static Certified make(Certified issuer, String name, String host, int days)
      throws Exception {
    KeyPair keys = Relying.newKey().toKeyPair();
    Instant end = Instant.now().plus(Duration.ofDays(days));
    var builder =
        new JcaX509v3CertificateBuilder(
            issuer == null
                ? new X500Principal(name)
                : issuer.certificate().getSubjectX500Principal(),
            BigInteger.valueOf(System.nanoTime()),
            Date.from(end.minus(Duration.ofDays(60))),
            Date.from(end),
            new X500Principal(name),
            keys.getPublic());
    if (host == null) {
      builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(true));
    } else {
      builder.addExtension(
          Extension.subjectAlternativeName,
          false,
          new GeneralNames(new GeneralName(GeneralName.dNSName, host)));
    }
    X509Certificate own =
        new JcaX509CertificateConverter()
            .getCertificate(
                builder.build(
                    new JcaContentSignerBuilder("SHA256withECDSA")
                        .build((issuer == null ? keys : issuer.keys).getPrivate())));
    return new Certified(
        keys,
        Stream.concat(Stream.of(own), issuer == null ? Stream.empty() : issuer.chain.stream())
            .toList());
  }
}
