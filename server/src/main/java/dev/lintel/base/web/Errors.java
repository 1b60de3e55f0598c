package dev.lintel.base.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.telemetry.Origin;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/**
 * Tells a caller what went wrong: by RFC 9457 in the API, by RFC 6749 5.2 in the protocol, or on a
 * page.
 */
@Component
public final class Errors {
  /**
   * The request attribute that marks a caller in this process, for whom a problem is thrown and not
   * written.
   */
  public static final String THROWN = "problems are thrown";

  private final Pages pages;

  Errors(Pages pages) {
    this.pages = pages;
  }

  public void send(HttpServletRequest request, HttpServletResponse response, Problem problem)
      throws IOException {
    if (request.getAttribute(THROWN) != null) {
      throw problem;
    } else if (response.isCommitted() && response.getStatus() >= 400) {
      return; // Tomcat has refused the request by itself.
    } else if (response.isCommitted()) {
      // Tomcat then drops the connection, so that half of an export cannot pass for the whole.
      throw new IOException("The answer broke off: " + problem.code());
    }
    response.resetBuffer();
    response.setHeader("Content-Disposition", null);
    problem.headers().forEach(response::setHeader);
    if (Routes.isApi(request.getRequestURI())) {
      sendProblemDetails(response, problem);
    } else if (Routes.isForPrograms(request.getRequestURI())
        || (problem.status() == 404 && wantsJson(request))) {
      response.setHeader("Cache-Control", "no-store");
      Json.send(
          response,
          problem.status(),
          Map.of("error", problem.code(), "error_description", description(problem.detail())));
    } else {
      String kind =
          switch (problem.status()) {
            case 403 -> "forbidden";
            case 404 -> "not_found";
            case 500 -> "server";
            case 503 -> "unavailable";
            default -> "request";
          };
      pages.show(
          request,
          response,
          Page.of("error")
              .status(problem.status())
              .with("kind", kind)
              .with("code", problem.code())
              .with("detail", problem.detail())
              .with("trace", Origin.current().traceId()));
    }
  }

  /** Keeps to the characters that RFC 6749 4.1.2.1 and 5.2 allow. */
  public static String description(String text) {
    return text.replace('"', '\'').replaceAll("[^ -\\[\\]-~]", "?");
  }

  /** The refusal of a method (RFC 9110 15.5.6). */
  public static Problem wrongMethod(HttpServletRequest request, String allowed) {
    return new Problem(
        405,
        "invalid_request",
        "This address takes "
            + allowed
            + ", and not "
            + Parameters.excerpt(request.getMethod())
            + ".",
        Map.of("Allow", allowed));
  }

  private static boolean wantsJson(HttpServletRequest request) {
    String accept = requireNonNullElse(request.getHeader("Accept"), "");
    return accept.contains("json") && !accept.contains("html");
  }

  private static void sendProblemDetails(HttpServletResponse response, Problem problem)
      throws IOException {
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("type", "about:blank");
    body.put("title", HttpStatus.valueOf(problem.status()).getReasonPhrase());
    body.put("status", problem.status());
    body.put("detail", problem.detail());
    body.put("code", problem.code());
    body.put("trace_id", requireNonNull(Origin.current().traceId()));
    response.setHeader("Cache-Control", "no-store");
    Json.send(response, problem.status(), MediaType.APPLICATION_PROBLEM_JSON_VALUE, body);
  }
}
