package dev.lintel.protocol.endpoints;

import dev.lintel.base.web.Errors;
import dev.lintel.base.web.Routes;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;

/** Lets an endpoint see only its own methods, and HEAD as a GET (RFC 9110 9.3). */
final class AllowedMethods extends HttpFilter {
  private final List<String> methods;

  AllowedMethods(List<String> methods) {
    this.methods = methods;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String method = request.getMethod();
    if (method.equals("OPTIONS")) {
      response.setHeader("Allow", String.join(", ", methods));
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    } else if (!methods.contains(method)) {
      throw Errors.wrongMethod(request, String.join(", ", methods));
    } else if (!method.equals("HEAD")) {
      chain.doFilter(request, response);
    } else if (request.getRequestURI().equals(Routes.AUTHORIZE)) {
      // Whoever only checks a link must not be given a code.
      response.setHeader("Cache-Control", "no-store");
    } else {
      chain.doFilter(asGet(request), response);
    }
  }

  /** Spring's filters know no HEAD. Tomcat still leaves the body out. */
  private static HttpServletRequest asGet(HttpServletRequest request) {
    return new HttpServletRequestWrapper(request) {
      @Override
      public String getMethod() {
        return "GET";
      }
    };
  }
}
