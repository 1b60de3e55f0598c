package dev.lintel.directory.clients;

import dev.lintel.base.input.Urls;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Which addresses a client may register, and when a requested one is the same. */
final class RedirectUris {
  private static final Pattern LOOPBACK_PORT =
      Pattern.compile("^(https?://(?:127\\.0\\.0\\.1|\\[::1])):[1-9]\\d{0,4}(?=[/?]|$)");
  private static final Pattern LOCALHOST_PORT =
      Pattern.compile("^(http://localhost):[1-9]\\d{0,4}(?=[/?]|$)");
  private static final Set<String> UNSAFE_SCHEMES =
      Set.of("javascript", "vbscript", "data", "blob", "file", "about", "ftp", "ws", "wss");

  private RedirectUris() {}

  static String checked(String text) {
    String address = text.strip();
    if (address.contains("*")) {
      throw new IllegalArgumentException("must be exact addresses, without wildcards");
    }
    if (address.endsWith("://")) {
      throw new IllegalArgumentException("must go on after the scheme, as in myapp://callback");
    }
    URI uri = Urls.parse(address);
    if (Urls.isWeb(uri)) {
      Urls.parseWeb(address);
    } else if (UNSAFE_SCHEMES.contains(uri.getScheme().toLowerCase(Locale.ROOT))) {
      throw new IllegalArgumentException("must use https or an app's own scheme");
    }
    return address;
  }

  /** An origin may also be a hybrid app's, such as {@code capacitor://localhost}. */
  static String checkedOrigin(String text) {
    URI uri = URI.create(checked(text));
    if (uri.getHost() == null || uri.getRawPath().length() > 1 || uri.getRawQuery() != null) {
      throw new IllegalArgumentException("must be origins such as https://app.example, no path");
    }
    return Urls.origin(uri);
  }

  /**
   * Exact, except that a desktop app gets its port only when it starts (RFC 8252 7.3). Many such
   * apps say {@code localhost}. A client that can keep a secret is a server, whose port is known.
   */
  static boolean match(List<String> registered, String requested, boolean isPublic) {
    UnaryOperator<String> fixedPart =
        uri -> withoutLoopbackPort(isPublic ? withoutLocalhostPort(uri) : uri);
    return registered.stream().map(fixedPart).anyMatch(fixedPart.apply(requested)::equals);
  }

  static String withoutLocalhostPort(String uri) {
    return LOCALHOST_PORT.matcher(uri).replaceFirst("$1");
  }

  static boolean shareOrigin(List<String> registered, String webAddress) {
    return registered.stream()
        .map(URI::create)
        .filter(Urls::isWeb)
        .map(Urls::origin)
        .anyMatch(Urls.origin(URI.create(webAddress))::equals);
  }

  static String withoutLoopbackPort(String uri) {
    return LOOPBACK_PORT.matcher(uri).replaceFirst("$1");
  }
}
