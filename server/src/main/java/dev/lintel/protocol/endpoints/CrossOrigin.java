package dev.lintel.protocol.endpoints;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Clients;
import dev.lintel.protocol.clientproofs.Dpop;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/**
 * CORS: public documents for every site, and what a single-page app calls for the origins of
 * registered clients. Never with cookies. It runs early, so that the app can read refusals too.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 20)
final class CrossOrigin extends HttpFilter {
  private static final Set<String> PUBLIC =
      Set.of(Routes.OPENID_METADATA, Routes.OAUTH_METADATA, Routes.KEY_SET);
  private static final Set<String> FOR_APPS =
      Set.of(
          Routes.TOKEN, Routes.REVOKE, Routes.USER_INFO, Routes.PUSH, Routes.DEVICE_AUTHORIZATION);

  private final Clients clients;

  CrossOrigin(Clients clients) {
    this.clients = clients;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String path = request.getRequestURI();
    String origin = request.getHeader("Origin");
    if (PUBLIC.contains(path)
        || path.startsWith(Routes.REGISTER)
        || (path.startsWith(Routes.API + "/tenants/") && path.endsWith("/branding"))) {
      response.setHeader("Access-Control-Allow-Origin", "*");
    } else if (isForApps(path) && origin != null && clients.isRegisteredOrigin(origin)) {
      response.setHeader("Vary", "Origin");
      response.setHeader("Access-Control-Allow-Origin", origin);
      response.setHeader(
          "Access-Control-Expose-Headers",
          "WWW-Authenticate, Retry-After, RateLimit, RateLimit-Policy, Location, "
              + Dpop.NONCE_HEADER);
    }
    if (!request.getMethod().equals("OPTIONS")
        || origin == null
        || path.startsWith(Routes.GATEWAY)) {
      chain.doFilter(request, response);
    } else if (response.containsHeader("Access-Control-Allow-Origin")) {
      response.setHeader("Access-Control-Allow-Methods", "GET, POST, PUT, PATCH, DELETE");
      // The wildcard does not cover Authorization.
      response.setHeader("Access-Control-Allow-Headers", "Authorization, Content-Type, *");
      response.setHeader("Access-Control-Max-Age", "3600");
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    } else {
      throw Problem.forbidden(
          isForApps(path)
              ? "No client has the origin "
                  + Parameters.quoted(origin)
                  + " in its redirect_uris or allowed_origins."
              : "Pages on other origins cannot call this address.");
    }
  }

  private static boolean isForApps(String path) {
    return FOR_APPS.contains(path)
        || path.startsWith(Routes.API + "/")
        || path.startsWith(Routes.ACCESS + "/");
  }
}
