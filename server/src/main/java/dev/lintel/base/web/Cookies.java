package dev.lintel.base.web;

import dev.lintel.base.config.Issuer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.springframework.http.ResponseCookie;
import org.springframework.stereotype.Component;
import org.springframework.web.util.WebUtils;

/** Lintel's cookies: hidden from scripts, and never sent with another site's POST. */
@Component
public final class Cookies {
  /** The longest that browsers allow. What a cookie stands for expires on the server. */
  private static final Duration LIFETIME = Duration.ofDays(400);

  /**
   * The cookies that identify a browser and its progress. Merely showing a page never changes them.
   */
  private static final List<String> IDENTIFYING = List.of("browser", "session", "known", "attempt");

  private final Issuer issuer;

  Cookies(Issuer issuer) {
    this.issuer = issuer;
  }

  public Optional<String> read(HttpServletRequest request, String name) {
    return Optional.ofNullable(WebUtils.getCookie(request, fullName(name)))
        .map(cookie -> cookie.getValue())
        .filter(value -> !value.isEmpty());
  }

  public void write(HttpServletResponse response, String name, String value) {
    set(response, name, value, LIFETIME);
  }

  /** Until the browser is closed. */
  public void writeForNow(HttpServletResponse response, String name, String value) {
    set(response, name, value, Duration.ofSeconds(-1));
  }

  public void clear(HttpServletResponse response, String name) {
    set(response, name, "", Duration.ZERO);
  }

  SortedMap<String, String> identifying(HttpServletRequest request) {
    SortedMap<String, String> values = new TreeMap<>();
    IDENTIFYING.forEach(name -> values.put(fullName(name), read(request, name).orElse("")));
    return values;
  }

  /** As the browser will have them once it has the response. */
  SortedMap<String, String> identifyingAfter(
      HttpServletRequest request, HttpServletResponse response) {
    SortedMap<String, String> values = identifying(request);
    for (String line : response.getHeaders("Set-Cookie")) {
      String[] parts = line.split("[=;]", 3);
      values.replace(parts[0], parts[1]);
    }
    return values;
  }

  private void set(HttpServletResponse response, String name, String value, Duration lifetime) {
    ResponseCookie cookie =
        ResponseCookie.from(fullName(name), value)
            .path("/")
            .httpOnly(true)
            .secure(issuer.isSecure())
            .sameSite("Lax")
            .maxAge(lifetime)
            .build();
    response.addHeader("Set-Cookie", cookie.toString());
  }

  /**
   * "__Host-" keeps a sibling domain from planting one. The suffix keeps apart two installations on
   * one host, since cookies ignore the port.
   */
  private String fullName(String name) {
    return (issuer.isSecure() ? "__Host-" : "")
        + "lintel_"
        + name
        + "_"
        + Integer.toHexString(issuer.url().hashCode());
  }
}
