package dev.lintel.web;

import dev.lintel.platform.Issuer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Optional;
import org.springframework.http.ResponseCookie;
import org.springframework.stereotype.Component;
import org.springframework.web.util.WebUtils;

/** Lintel's cookies: hidden from scripts, and never sent with another site's POST. */
@Component
public final class Cookies {
  /** The longest that browsers allow. What a cookie stands for expires on the server. */
  private static final Duration LIFETIME = Duration.ofDays(400);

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

  public void clear(HttpServletResponse response, String name) {
    set(response, name, "", Duration.ZERO);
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
