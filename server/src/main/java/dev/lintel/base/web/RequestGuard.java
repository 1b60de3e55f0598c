package dev.lintel.base.web;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Problem;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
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
  public static final int MAX_BODY_BYTES = 64 * 1024;
  private static final Duration BODY_TIME = Duration.ofMinutes(5);
  static final int MAX_PARAMETERS = 100;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cn}]");

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getRequestURI().startsWith(Routes.GATEWAY + "/")) {
      chain.doFilter(
          request, response); // Its query and body are another server's, and are not read.
      return;
    }
    // In the API each route has its own limit, and the console reads a file once it knows whose it
    // is.
    boolean ownLimit =
        Routes.isApi(request.getRequestURI())
            || (request.getRequestURI().startsWith(Routes.ADMIN + "/") && isMultipart(request));
    if (request.getContentLengthLong() > MAX_BODY_BYTES && !ownLimit) {
      throw tooLarge(MAX_BODY_BYTES);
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

  public static boolean isMultipart(HttpServletRequest request) {
    return requireNonNullElse(request.getContentType(), "").startsWith("multipart/form-data");
  }

  /** A body that is not a form. */
  public static byte[] body(HttpServletRequest request, int maxBytes) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    copyBody(request, maxBytes, body);
    return body.toByteArray();
  }

  /** The size limit holds even without a Content-Length, and a very slow sender is cut off. */
  public static void copyBody(HttpServletRequest request, int maxBytes, OutputStream out) {
    long deadline = System.nanoTime() + BODY_TIME.toNanos();
    byte[] buffer = new byte[4096];
    long size = 0;
    try {
      InputStream in = request.getInputStream();
      for (int count = 0; count >= 0; count = in.read(buffer)) {
        size += count;
        if (Math.max(size, request.getContentLengthLong()) > maxBytes) {
          throw tooLarge(maxBytes);
        } else if (System.nanoTime() - deadline > 0) {
          throw new Problem(408, "invalid_request", "The body took longer than five minutes.");
        }
        out.write(buffer, 0, count);
      }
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
          ? tooLarge(MAX_BODY_BYTES)
          : Problem.invalidRequest(
              "The parameters cannot be read: there may be at most "
                  + MAX_PARAMETERS
                  + ", in valid percent-encoded UTF-8.");
    }
  }

  private static Problem tooLarge(int maxBytes) {
    String limit = maxBytes < 1 << 20 ? (maxBytes >> 10) + " KB" : (maxBytes >> 20) + " MB";
    return new Problem(413, "invalid_request", "The body is larger than " + limit + ".");
  }
}
