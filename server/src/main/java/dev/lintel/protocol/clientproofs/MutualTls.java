package dev.lintel.protocol.clientproofs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.config.TrustedProxies;
import dev.lintel.base.input.OperatorError;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.net.URLDecoder;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.stereotype.Service;

/** Where a client's certificate comes from (RFC 8705): Lintel's own port, or a trusted proxy. */
@Service
public final class MutualTls {
  private static final int LONGEST_CHAIN = 5;
  private static final Pattern ENVOY = Pattern.compile("(?:^|[;,])Cert=\"?([^\";,]*)");

  private final Issuer issuer;
  private final Issuer alias;
  private final TrustedProxies proxies;
  private final Optional<String> header;
  private final boolean on;

  MutualTls(Settings settings, Issuer issuer) {
    this.issuer = issuer;
    this.proxies = settings.get(Setting.TRUSTED_PROXIES);
    this.header = settings.find(Setting.CLIENT_CERTIFICATE_HEADER);
    Optional<Integer> port = settings.find(Setting.MTLS_PORT);
    this.on = header.isPresent() || port.isPresent();
    this.alias =
        settings
            .find(Setting.MTLS_URL)
            .or(
                () ->
                    port.map(
                        number ->
                            Issuer.parse(
                                issuer.origin().replaceFirst(":\\d+$", "")
                                    + ":"
                                    + number
                                    + issuer.path())))
            .orElse(issuer);
    if (header.isPresent() && proxies.isEmpty()) {
      throw new OperatorError(
          "LINTEL_CLIENT_CERTIFICATE_HEADER needs LINTEL_TRUSTED_PROXIES, whose word alone counts.");
    }
  }

  public boolean isOn() {
    return on;
  }

  /** Where clients with a certificate call a route, if that is elsewhere (RFC 8705 5). */
  public Optional<String> aliasOf(String route) {
    return on && !alias.equals(issuer) ? Optional.of(alias.resolve(route)) : Optional.empty();
  }

  public List<String> addressesOf(String route) {
    return Stream.concat(Stream.of(issuer.resolve(route)), aliasOf(route).stream()).toList();
  }

  /** That of the request's certificate, as in {@code x5t#S256}. */
  public Optional<String> thumbprint(HttpServletRequest request) {
    try {
      List<X509Certificate> chain = chain(request);
      return chain.isEmpty() ? Optional.empty() : Optional.of(sha256(chain.get(0).getEncoded()));
    } catch (CertificateException e) {
      return Optional.empty();
    }
  }

  /** The client's own comes first. Its key is proved, and nothing else about it. */
  List<X509Certificate> chain(HttpServletRequest request) {
    if (header.isPresent() && proxies.trusts(request.getRemoteAddr())) {
      // With two, the proxy has added its own to one that the caller made up.
      List<String> values = Collections.list(request.getHeaders(header.get()));
      return values.size() == 1 ? parse(values.get(0)) : List.of();
    }
    return request.getAttribute("jakarta.servlet.request.X509Certificate")
            instanceof X509Certificate[] chain
        ? Stream.of(chain).limit(LONGEST_CHAIN).toList()
        : List.of();
  }

  static String sha256(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(DigestUtils.sha256(bytes));
  }

  /** As nginx, Traefik and Envoy write it, or by RFC 9440. */
  private static List<X509Certificate> parse(String value) {
    List<String> ofEnvoy = ENVOY.matcher(value).results().map(found -> found.group(1)).toList();
    if (ofEnvoy.size() > 1) {
      return List.of();
    }
    try {
      String text =
          URLDecoder.decode(
              (ofEnvoy.isEmpty() ? value : ofEnvoy.get(0)).replace("+", "%2B"), UTF_8);
      List<X509Certificate> chain = new ArrayList<>();
      for (String part : text.split("-----[A-Z ]+-----|[,:]")) {
        if (!part.isBlank() && chain.size() < LONGEST_CHAIN) {
          chain.add(
              (X509Certificate)
                  CertificateFactory.getInstance("X.509")
                      .generateCertificate(
                          new ByteArrayInputStream(Base64.getMimeDecoder().decode(part))));
        }
      }
      return chain;
    } catch (CertificateException | IllegalArgumentException e) {
      return List.of();
    }
  }
}
