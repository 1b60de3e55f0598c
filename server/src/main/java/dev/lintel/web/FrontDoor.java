package dev.lintel.web;

import dev.lintel.platform.Issuer;
import dev.lintel.platform.Origin;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import dev.lintel.platform.TrustedProxies;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** The first filter: it settles path and origin of a request, and answers whatever fails later. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
final class FrontDoor extends HttpFilter {
  private static final int MAX_USER_AGENT = 400;
  private static final String REQUEST_ID = "X-Request-ID";
  private static final Pattern PLAIN_ID = Pattern.compile("[\\w.:=/+-]{1,128}");

  private final Issuer issuer;
  private final TrustedProxies proxies;
  private final Errors errors;

  FrontDoor(Issuer issuer, Settings settings, Errors errors) {
    this.issuer = issuer;
    this.proxies = settings.get(Setting.TRUSTED_PROXIES);
    this.errors = errors;
  }

  @Override
  protected void doFilter(HttpServletRequest raw, HttpServletResponse response, FilterChain chain)
      throws IOException {
    HttpServletRequest request = belowIssuer(raw);
    Origin origin = origin(request);
    origin.enter();
    response.setHeader(REQUEST_ID, origin.traceId());
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (issuer.isSecure()) {
      response.setHeader("Strict-Transport-Security", "max-age=31536000");
    }
    try {
      chain.doFilter(request, response);
    } catch (ServletException | RuntimeException e) {
      errors.send(request, response, Problem.of(e));
    } finally {
      Origin.leave();
    }
  }

  private Origin origin(HttpServletRequest request) {
    String agent = request.getHeader("User-Agent");
    return new Origin(
        proxies.client(
            request.getRemoteAddr(), Collections.list(request.getHeaders("X-Forwarded-For"))),
        agent == null ? null : agent.substring(0, Math.min(agent.length(), MAX_USER_AGENT)),
        traceId(request));
  }

  /** The caller's own id for the request, if it is plain enough for a header and a log. */
  private static String traceId(HttpServletRequest request) {
    String given = request.getHeader(REQUEST_ID);
    if (given != null && PLAIN_ID.matcher(given).matches()) {
      return given;
    }
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return HexFormat.of().toHexDigits(random.nextLong())
        + HexFormat.of().toHexDigits(random.nextLong());
  }

  /** Drops the issuer's path, so that a proxy may forward it or strip it. */
  private HttpServletRequest belowIssuer(HttpServletRequest request) {
    String prefix = issuer.path();
    String uri = request.getRequestURI();
    String path;
    if (prefix.isEmpty()) {
      return request;
    } else if (uri.equals(Routes.OAUTH_METADATA + prefix)) { // RFC 8414 3.1
      path = Routes.OAUTH_METADATA;
    } else if (uri.equals(prefix)) {
      path = "/";
    } else if (uri.startsWith(prefix + "/")) {
      path = uri.substring(prefix.length());
    } else {
      return request;
    }
    return new HttpServletRequestWrapper(request) {
      @Override
      public String getRequestURI() {
        return path;
      }

      @Override
      public String getServletPath() {
        return path;
      }
    };
  }
}
