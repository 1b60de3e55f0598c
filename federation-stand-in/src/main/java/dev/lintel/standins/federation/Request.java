package dev.lintel.standins.federation;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** A GET's query or a POST's form, and the certificate that the handshake proved. */
record Request(
    Map<String, String> parameters,
    @Nullable X509Certificate certificate,
    @Nullable String xAuthorization) {
  private static final int MAX_BODY = 64 * 1024;

  static Request read(HttpExchange exchange) throws IOException {
    String encoded =
        exchange.getRequestMethod().equals("POST")
            ? form(exchange)
            : Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
    return new Request(
        decode(encoded), peer(exchange), exchange.getRequestHeaders().getFirst("X-Authorization"));
  }

  Optional<String> optional(String name) {
    return Optional.ofNullable(parameters.get(name)).filter(value -> !value.isEmpty());
  }

  String required(String name) {
    return optional(name).orElseThrow(() -> Refusal.invalidRequest(name + " is missing"));
  }

  String matching(String name, String pattern) {
    String value = required(name);
    if (!value.matches(pattern)) {
      throw Refusal.invalidRequest(name + " must match " + pattern);
    }
    return value;
  }

  private static String form(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY + 1);
    String type = exchange.getRequestHeaders().getFirst("Content-Type");
    if (body.length > MAX_BODY
        || !Urls.mediaType(type).equals("application/x-www-form-urlencoded")) {
      throw Refusal.invalidRequest("the body must be a form of at most 64 KiB");
    }
    return new String(body, UTF_8);
  }

  private static Map<String, String> decode(String encoded) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair : encoded.split("&")) {
      String[] parts = pair.split("=", 2);
      String value = parts.length == 2 ? unescape(parts[1]) : "";
      if (!pair.isEmpty() && parameters.put(unescape(parts[0]), value) != null) {
        throw Refusal.invalidRequest(parts[0] + " is repeated");
      }
    }
    return Map.copyOf(parameters);
  }

  private static String unescape(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw Refusal.invalidRequest("a parameter has a malformed escape");
    }
  }

  private static @Nullable X509Certificate peer(HttpExchange exchange) {
    try {
      return exchange instanceof HttpsExchange tls
          ? (X509Certificate) tls.getSSLSession().getPeerCertificates()[0]
          : null;
    } catch (SSLPeerUnverifiedException e) {
      return null;
    }
  }
}
