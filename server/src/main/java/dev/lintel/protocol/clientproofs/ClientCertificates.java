package dev.lintel.protocol.clientproofs;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyConverter;
import dev.lintel.base.config.PemFiles;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.ClientKeys;
import dev.lintel.federation.connections.UpstreamFailure;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CertificateException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;
import org.springframework.stereotype.Service;

/** Authenticates a client by its certificate (RFC 8705 2). */
@Service
public final class ClientCertificates {
  private static final String CLIENT_AUTH = "1.3.6.1.5.5.7.3.2";
  private static final int DNS_NAME = 2;
  private static final int URI_NAME = 6;

  private final MutualTls mutualTls;
  private final KeySets keySets;
  private final Clock clock;
  private final Set<TrustAnchor> authorities;

  ClientCertificates(MutualTls mutualTls, KeySets keySets, Clock clock, Settings settings) {
    this.mutualTls = mutualTls;
    this.keySets = keySets;
    this.clock = clock;
    this.authorities =
        settings.find(Setting.CLIENT_CA).stream()
            .flatMap(file -> PemFiles.certificates(Setting.CLIENT_CA, file).stream())
            .map(certificate -> new TrustAnchor(certificate, null))
            .collect(Collectors.toSet());
  }

  /** Whether a client with this {@code token_endpoint_auth_method} can be authenticated here. */
  public boolean works(String method) {
    return method.equals(Client.TLS)
        ? mutualTls.isOn() && !authorities.isEmpty()
        : !method.equals(Client.SELF_SIGNED_TLS) || mutualTls.isOn();
  }

  public void authenticate(
      HttpServletRequest request, Client client, Function<String, Problem> refusal) {
    List<X509Certificate> chain = mutualTls.chain(request);
    if (chain.isEmpty()) {
      throw refusal.apply("No client certificate has arrived.");
    }
    X509Certificate own = chain.get(0);
    try {
      own.checkValidity(Date.from(clock.instant()));
      if (client.tokenEndpointAuthMethod().equals(Client.SELF_SIGNED_TLS)) {
        if (!hasKey(keySets.of(client, keys -> hasKey(keys, own)), own)) {
          throw refusal.apply("The certificate's key is not among the client's.");
        }
      } else if (!isIssued(chain) || !names(own, client.keys())) {
        throw refusal.apply(
            "The certificate is not one for clients from a trusted authority, or does not name this client.");
      }
    } catch (CertificateException e) {
      throw refusal.apply("The certificate has expired, is not valid yet, or is malformed.");
    } catch (UpstreamFailure failure) {
      throw failure.isOutage()
          ? Problem.unavailable(failure.getMessage() + ".")
          : refusal.apply(failure.getMessage() + ".");
    }
  }

  private static boolean hasKey(JWKSet keys, X509Certificate certificate) {
    return KeyConverter.toJavaKeys(keys.getKeys()).stream()
        .anyMatch(key -> Arrays.equals(key.getEncoded(), certificate.getPublicKey().getEncoded()));
  }

  private boolean isIssued(List<X509Certificate> chain) {
    try {
      X509CertSelector target = new X509CertSelector();
      target.setCertificate(chain.get(0));
      target.setExtendedKeyUsage(Set.of(CLIENT_AUTH));
      var rules = new PKIXBuilderParameters(authorities, target);
      rules.addCertStore(
          CertStore.getInstance("Collection", new CollectionCertStoreParameters(chain)));
      rules.setDate(Date.from(clock.instant()));
      rules.setRevocationEnabled(false);
      CertPathBuilder.getInstance("PKIX").build(rules);
      return true;
    } catch (GeneralSecurityException | IOException e) {
      return false;
    }
  }

  private static boolean names(X509Certificate certificate, ClientKeys wanted)
      throws CertificateException {
    if (wanted.tlsClientAuthSubjectDn() != null) {
      return new X500Principal(wanted.tlsClientAuthSubjectDn())
          .equals(certificate.getSubjectX500Principal());
    }
    Collection<List<?>> names = certificate.getSubjectAlternativeNames();
    return names != null
        && names.stream()
            .anyMatch(
                name ->
                    name.get(1) instanceof String value
                        && ((name.get(0).equals(DNS_NAME)
                                && value.equalsIgnoreCase(wanted.tlsClientAuthSanDns()))
                            || (name.get(0).equals(URI_NAME)
                                && value.equals(wanted.tlsClientAuthSanUri()))));
  }
}
