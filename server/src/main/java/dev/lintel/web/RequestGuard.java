package dev.lintel.web;

import dev.lintel.platform.Problem;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** Refuses requests that no route could use, before any route sees them. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 30)
public final class RequestGuard extends HttpFilter {
  static final int MAX_BODY_BYTES = 64 * 1024;
  static final int MAX_PARAMETERS = 100;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cn}]");

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getContentLengthLong() > MAX_BODY_BYTES) {
      throw tooLarge();
    }
    for (var parameter : parameters(request).entrySet()) {
      if (UNPRINTABLE.matcher(parameter.getKey()).find()) {
        throw Problem.invalidRequest("A parameter's name has a NUL byte or a control character.");
      }
      // PostgreSQL cannot store a NUL, and nothing that people type has one.
      if (Stream.of(parameter.getValue()).anyMatch(value -> value.indexOf(0) >= 0)) {
        throw Problem.invalidRequest(Parameters.describe(parameter.getKey()) + " has a NUL byte.");
      }
    }
    chain.doFilter(request, response);
  }

  /** A body that is not a form, under the same limit even if its length was not announced. */
  public static byte[] body(HttpServletRequest request) {
    try {
      byte[] body = request.getInputStream().readNBytes(MAX_BODY_BYTES + 1);
      if (body.length > MAX_BODY_BYTES) {
        throw tooLarge();
      }
      return body;
    } catch (IOException e) {
      throw Problem.invalidRequest("The body did not arrive whole.");
    }
  }

  private static Map<String, String[]> parameters(HttpServletRequest request) {
    try {
      return request.getParameterMap();
    } catch (InvalidParameterException e) {
      // Its message may quote a value, so it is neither shown nor logged.
      throw e.getErrorCode() == 413
          ? tooLarge()
          : Problem.invalidRequest(
              "The parameters cannot be read: there may be at most "
                  + MAX_PARAMETERS
                  + ", in valid percent-encoded UTF-8.");
    }
  }

  private static Problem tooLarge() {
    return new Problem(
        413, "invalid_request", "The body is larger than " + MAX_BODY_BYTES / 1024 + " KB.");
  }
}
