package dev.lintel.base.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.ECKey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Collection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Whom to trust in a call, and who to be.
 *
 * @param trusted certificates in PEM, instead of the system's
 * @param client a key pair with its certificate
 */
public record Tls(@Nullable String trusted, @Nullable ECKey client) {
  public static String checkedCertificates(String pem) {
    try {
      if (pem.length() <= 20_000 && !certificates(pem).isEmpty()) {
        return pem.strip();
      }
    } catch (CertificateException e) {
      throw new IllegalArgumentException("must be certificates in PEM", e);
    }
    throw new IllegalArgumentException("must be certificates in PEM, of at most 20,000 characters");
  }

  SSLContext context() {
    try {
      KeyManager[] keys =
          client == null ? new KeyManager[0] : new KeyManager[] {new ClientKey(client)};
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      KeyStore anchors = emptyStore();
      for (Certificate certificate : certificates(requireNonNullElse(trusted, ""))) {
        anchors.setCertificateEntry("anchor " + anchors.size(), certificate);
      }
      trust.init(trusted == null ? null : anchors);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException | JOSEException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String toString() {
    return "Tls";
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  private static Collection<? extends Certificate> certificates(String pem)
      throws CertificateException {
    return CertificateFactory.getInstance("X.509")
        .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8)));
  }
}
