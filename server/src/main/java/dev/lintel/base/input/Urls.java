package dev.lintel.base.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Rules for URLs. A refusal is an {@link IllegalArgumentException} that continues "The value". */
public final class Urls {
  public static final int MAX_LENGTH = 2000;
  private static final Set<String> LOOPBACK_ADDRESSES = Set.of("127.0.0.1", "[::1]");

  private static final Pattern WITHOUT_PATH = Pattern.compile("https?://[^/?#]+");

  private Urls() {}

  /** An absolute URI in ASCII, without fragment or credentials. */
  public static URI parse(String text) {
    URI uri;
    try {
      uri = new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("is not a valid URL (" + e.getReason() + ")", e);
    }
    if (!uri.isAbsolute() || uri.isOpaque()) {
      throw new IllegalArgumentException("must be a whole URL, such as https://app.example/path");
    }
    if (uri.getRawFragment() != null || uri.getRawUserInfo() != null) {
      throw new IllegalArgumentException("must not have a #fragment or credentials");
    }
    if (text.length() > MAX_LENGTH || !text.equals(uri.toASCIIString())) {
      throw new IllegalArgumentException(
          "must be at most " + MAX_LENGTH + " characters, with anything but ASCII encoded");
    }
    return uri;
  }

  /** An https URL, or an http one that stays on the machine. */
  public static URI parseWeb(String text) {
    URI uri = parse(text);
    if (!isWeb(uri) || uri.getHost() == null) {
      throw new IllegalArgumentException("must be an https URL with a valid host name");
    }
    String host = uri.getHost().toLowerCase(Locale.ROOT);
    boolean local = host.equals("localhost") || host.endsWith(".localhost") || isLoopback(uri);
    if (uri.getScheme().equalsIgnoreCase("http") && !local) {
      throw new IllegalArgumentException("must use https; http is only for loopback");
    }
    return uri;
  }

  public static boolean isWeb(URI uri) {
    return "https".equalsIgnoreCase(uri.getScheme()) || "http".equalsIgnoreCase(uri.getScheme());
  }

  /** Whether the host is a loopback address in digits (RFC 8252 7.3). */
  public static boolean isLoopback(URI uri) {
    return uri.getHost() != null && LOOPBACK_ADDRESSES.contains(uri.getHost());
  }

  /** Whether it is that URL, or has only "/" in place of its empty path (RFC 3986 6.2.3). */
  public static boolean standsFor(String sent, String url) {
    return sent.equals(url) || (sent.equals(url + "/") && WITHOUT_PATH.matcher(url).matches());
  }

  /** The origin as a browser writes it (RFC 6454 6.2). */
  public static String origin(URI uri) {
    String scheme = uri.getScheme().toLowerCase(Locale.ROOT);
    int port = uri.getPort();
    boolean implied = port == -1 || port == (scheme.equals("https") ? 443 : 80);
    return scheme + "://" + uri.getHost().toLowerCase(Locale.ROOT) + (implied ? "" : ":" + port);
  }

  /** Adds parameters, keeping the query that the URL already has (RFC 6749 3.1.2). */
  public static String withQuery(String url, Map<String, String> parameters) {
    return with(url, url.contains("?") ? '&' : '?', parameters);
  }

  /** Adds parameters as the fragment of a URL that has none. */
  public static String withFragment(String url, Map<String, String> parameters) {
    return with(url, '#', parameters);
  }

  private static String with(String url, char first, Map<String, String> parameters) {
    StringBuilder result = new StringBuilder(url);
    char separator = first;
    for (var parameter : parameters.entrySet()) {
      result.append(separator).append(encode(parameter.getKey()));
      result.append('=').append(encode(parameter.getValue()));
      separator = '&';
    }
    return result.toString();
  }

  /** A space becomes %20, because the URL parsers of phones do not read "+" as one. */
  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** A user or password before the "@" of a URL, where "+" is itself. */
  public static String decodeCredential(String text) {
    return decode(text.replace("+", "%2B"));
  }

  /** The JDK's own refusal would quote the text. */
  public static String decode(String text) {
    if (text.matches(".*%(?!\\p{XDigit}{2}).*")) {
      throw new IllegalArgumentException("has a % that is not an escape; write it as %25");
    }
    return URLDecoder.decode(text, UTF_8);
  }
}
