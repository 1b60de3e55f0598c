package dev.lintel.base.web;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.PemFiles;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.jobs.Job;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.X509TrustManager;
import org.apache.catalina.connector.Connector;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** TLS from PEM files, which are read again when they change. */
@Component
public final class OwnTls {
  /** Those of TLS 1.3, and those that RFC 9325 4.2 recommends for 1.2. */
  private static final String CIPHERS =
      "ECDHE-ECDSA-AES128-GCM-SHA256:ECDHE-RSA-AES128-GCM-SHA256:ECDHE-ECDSA-AES256-GCM-SHA384:ECDHE-RSA-AES256-GCM-SHA384";

  private final Settings settings;
  private final List<Http11NioProtocol> ports = new CopyOnWriteArrayList<>();
  private volatile List<X509Certificate> served = List.of();

  OwnTls(Settings settings) {
    this.settings = settings;
  }

  boolean isOn() {
    return Stream.of(Setting.TLS_CERTIFICATE, Setting.TLS_KEY, Setting.MTLS_PORT)
        .anyMatch(setting -> settings.find(setting).isPresent());
  }

  void secure(Connector connector, boolean askForCertificate) {
    settings.require(Setting.TLS_CERTIFICATE, Setting.TLS_KEY);
    if (!settings.get(Setting.ISSUER).isSecure()) {
      throw new OperatorError("With LINTEL_TLS_CERTIFICATE, LINTEL_ISSUER must use https.");
    }
    SSLHostConfig host = new SSLHostConfig();
    host.setProtocols("TLSv1.2+TLSv1.3");
    host.setCiphers(CIPHERS);
    host.addCertificate(
        new SSLHostConfigCertificate(host, SSLHostConfigCertificate.Type.UNDEFINED));
    if (askForCertificate) {
      host.setCertificateVerification("required");
      host.setTrustManagerClassName(AnyClient.class.getName());
    }
    served = chain();
    use(host, keyStore(served));
    var http = (Http11NioProtocol) connector.getProtocolHandler();
    http.setSSLEnabled(true);
    http.addSslHostConfig(host);
    connector.setScheme("https");
    connector.setSecure(true);
    ports.add(http);
  }

  /** While only one of the two files is new, the old pair stays in use. */
  @Bean
  Job certificateJob() {
    return new Job("renewed certificate", Duration.ofMinutes(1), this::renew);
  }

  void renew() {
    List<X509Certificate> chain = ports.isEmpty() ? served : chain();
    if (!chain.equals(served)) {
      KeyStore store = keyStore(chain);
      for (Http11NioProtocol port : ports) {
        use(port.findSslHostConfigs()[0], store);
        port.reloadSslHostConfigs();
      }
      served = chain;
    }
  }

  private List<X509Certificate> chain() {
    return PemFiles.certificates(Setting.TLS_CERTIFICATE, settings.get(Setting.TLS_CERTIFICATE));
  }

  private static void use(SSLHostConfig host, KeyStore store) {
    host.getCertificates()
        .forEach(
            certificate -> {
              certificate.setCertificateKeystore(store);
              certificate.setCertificateKeystorePassword("");
            });
  }

  private KeyStore keyStore(List<X509Certificate> chain) {
    PrivateKey key = PemFiles.privateKey(Setting.TLS_KEY, settings.get(Setting.TLS_KEY));
    if (!belongTogether(key, chain.get(0))) {
      throw new OperatorError(
          "LINTEL_TLS_KEY is not the RSA or EC key of the first certificate in LINTEL_TLS_CERTIFICATE.");
    }
    return requireNonNull(new PemSslStoreBundle(PemSslStore.of(chain, key), null).getKeyStore());
  }

  private static boolean belongTogether(PrivateKey key, X509Certificate certificate) {
    try {
      Signature trial =
          Signature.getInstance(
              key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
      trial.initSign(key);
      byte[] signature = trial.sign();
      trial.initVerify(certificate.getPublicKey());
      return trial.verify(signature);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  /**
   * The handshake proves the key. Whether its certificate counts depends on the client, which is
   * not known yet.
   */
  public static final class AnyClient implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw new CertificateException("This is for clients only");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
