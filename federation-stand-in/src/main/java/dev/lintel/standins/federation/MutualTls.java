package dev.lintel.standins.federation;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.util.X509CertUtils;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509TrustManager;

/** TLS that makes a client prove it holds a certificate's key, and leaves trust to the endpoint. */
final class MutualTls {
  // TLS clients check the server by the real clock, whatever the injected one says.
  private final ECKey key =
      Certificates.selfSigned(
          SigningKey.generate("tls").jwk(),
          Instant.now().minus(Duration.ofDays(1)),
          Duration.ofDays(397));

  String certificatePem() {
    return X509CertUtils.toPEMString(key.getParsedX509CertChain().get(0)) + "\n";
  }

  HttpsConfigurator configurator() {
    return new HttpsConfigurator(context(key, new AnyClient(key.getParsedX509CertChain().get(0)))) {
      @Override
      public void configure(HttpsParameters parameters) {
        SSLParameters ssl = getSSLContext().getDefaultSSLParameters();
        // Wanted, not needed: a client without one gets a recorded 401, not a broken handshake.
        ssl.setWantClientAuth(true);
        parameters.setSSLParameters(ssl);
      }
    };
  }

  static SSLContext context(ECKey identity, TrustManager... trust) {
    try {

      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          new KeyManager[] {
            new OnlyKey(identity.toPrivateKey(), identity.getParsedX509CertChain().get(0))
          },
          trust,
          null);
      return context;
    } catch (GeneralSecurityException | JOSEException e) {
      throw new IllegalStateException("Cannot set up TLS", e);
    }
  }

  /** {@link RelyingParties} matches the certificate, once the request has named its client. */
  private record AnyClient(X509Certificate named) implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType)
        throws CertificateException {
      throw new CertificateException("Only for clients");
    }

    /**
     * Real insurers' servers name authorities, and none of them has issued a client's certificate.
     */
    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[] {named};
    }
  }

  /** For the JDK's HTTP server and client, which both use an engine. */
  private static final class OnlyKey extends X509ExtendedKeyManager {
    private final PrivateKey key;
    private final X509Certificate certificate;

    OnlyKey(PrivateKey key, X509Certificate certificate) {
      this.key = key;
      this.certificate = certificate;
    }

    @Override
    public String chooseEngineServerAlias(String type, Principal[] issuers, SSLEngine engine) {
      return type;
    }

    @Override
    public String chooseEngineClientAlias(String[] types, Principal[] issuers, SSLEngine engine) {
      return types[0];
    }

    @Override
    public PrivateKey getPrivateKey(String alias) {
      return key;
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
      return new X509Certificate[] {certificate};
    }

    @Override
    public String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
      return type;
    }

    @Override
    public String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
      return types[0];
    }

    @Override
    public String[] getServerAliases(String type, Principal[] issuers) {
      return new String[] {type};
    }

    @Override
    public String[] getClientAliases(String type, Principal[] issuers) {
      return new String[] {type};
    }
  }
}
