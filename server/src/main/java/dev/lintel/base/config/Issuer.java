package dev.lintel.base.config;

import dev.lintel.base.input.Urls;
import java.net.URI;
import java.util.regex.Pattern;

/** The server's public address. Every URL is built from it, never from a request's headers. */
public record Issuer(String url, String origin, String path) {
  private static final Pattern PATH = Pattern.compile("(/[\\w~-][\\w.~-]*)*");

  public static Issuer parse(String text) {
    URI uri = Urls.parseWeb(text);
    String path = uri.getRawPath().replaceFirst("/$", "");
    if (uri.getRawQuery() != null || !PATH.matcher(path).matches()) {
      throw new IllegalArgumentException("may have a plain path, but no query");
    }
    return new Issuer(text, Urls.origin(uri), path);
  }

  /** The public URL of a route such as {@code /signin}. */
  public String resolve(String route) {
    return origin + path + route;
  }

  public boolean isSecure() {
    return origin.startsWith("https:");
  }
}
