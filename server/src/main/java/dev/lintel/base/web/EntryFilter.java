package dev.lintel.base.web;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.config.TrustedProxies;
import dev.lintel.base.input.Problem;
import dev.lintel.base.telemetry.Origin;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** The first filter: it settles path and origin of a request, and answers whatever fails later. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
final class EntryFilter extends HttpFilter {
  private static final int MAX_USER_AGENT = 400;

  private final Issuer issuer;
  private final TrustedProxies proxies;
  private final Errors errors;
  private final Tracing tracing;
  private final RequestLog log;

  EntryFilter(Issuer issuer, Settings settings, Errors errors, Tracing tracing, RequestLog log) {
    this.log = log;
    this.tracing = tracing;
    this.issuer = issuer;
    this.proxies = settings.get(Setting.TRUSTED_PROXIES);
    this.errors = errors;
  }

  @Override
  protected void doFilter(HttpServletRequest raw, HttpServletResponse response, FilterChain chain)
      throws IOException {
    HttpServletRequest request = at(Routes.meantBy(belowIssuer(raw.getRequestURI())), raw);

    Tracing.Trace trace = tracing.begin(request);
    origin(request, trace.id()).enter();
    response.setHeader(Tracing.REQUEST_ID, trace.id());
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (issuer.isSecure()) {
      response.setHeader("Strict-Transport-Security", "max-age=31536000");
    }
    try (var unused = trace.context().makeCurrent()) {
      serve(request, response, chain, trace);
    } finally {
      Origin.leave();
    }
  }

  private void serve(
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain,
      Tracing.Trace trace)
      throws IOException {
    long start = System.nanoTime();
    try {
      requireOwnHostForDev(request);
      chain.doFilter(request, response);
    } catch (ServletException | RuntimeException e) {
      errors.send(request, response, Problem.of(e));
    } finally {
      RequestLog.Kind kind = RequestLog.Kind.of(request, response);
      log.note(kind, System.nanoTime() - start);
      trace.end(kind.method(), kind.route(), kind.status());
    }
  }

  /**
   * Those routes need no credentials, so a site that points its name at loopback must not reach
   * them.
   */
  private void requireOwnHostForDev(HttpServletRequest request) {
    String host = request.getServerName();
    if (request.getRequestURI().startsWith("/dev/")
        && !host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]")
        && !host.equalsIgnoreCase(URI.create(issuer.url()).getHost())) {
      throw new Problem(404, "not_found", "There is nothing at this address under this host name.");
    }
  }

  private Origin origin(HttpServletRequest request, String traceId) {
    String agent = request.getHeader("User-Agent");
    return new Origin(
        proxies.client(
            request.getRemoteAddr(), Collections.list(request.getHeaders("X-Forwarded-For"))),
        agent == null ? null : agent.substring(0, Math.min(agent.length(), MAX_USER_AGENT)),
        traceId);
  }

  /** Drops the issuer's path, so that a proxy may forward it or strip it. */
  private String belowIssuer(String uri) {
    String prefix = issuer.path();
    if (prefix.isEmpty()) {
      return uri;
    } else if (uri.equals(Routes.OAUTH_METADATA + prefix)
        || uri.equals(Routes.OPENID_METADATA + prefix)) { // RFC 8414 3.1 and 5
      return uri.substring(0, uri.length() - prefix.length());
    } else if (uri.equals(prefix)) {
      return "/";
    }
    return uri.startsWith(prefix + "/") ? uri.substring(prefix.length()) : uri;
  }

  private static HttpServletRequest at(String path, HttpServletRequest request) {
    if (path.equals(request.getRequestURI())) {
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
