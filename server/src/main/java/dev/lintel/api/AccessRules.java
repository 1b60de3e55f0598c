package dev.lintel.api;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.platform.Allowed;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Enforces each route's {@link Allowed}, before anything of the request is read. */
@Component
final class AccessRules implements HandlerInterceptor {
  private static final String SCOPE = "lintel:admin";
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

  private final Callers callers;

  AccessRules(Callers callers) {
    this.callers = callers;
  }

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    Allowed rule =
        handler instanceof HandlerMethod method ? method.getMethodAnnotation(Allowed.class) : null;
    if (rule == null) {
      // That includes Spring's own answer to OPTIONS.
      throw new Problem(
          405, "invalid_request", "This address does not take the method that was used.");
    }
    if (rule.value() != Who.ANYONE) {
      response.setHeader("Cache-Control", "no-store");
      Caller caller = identify(request);
      check(rule.value(), caller);
      request.setAttribute(Caller.class.getName(), caller);
    }
    return true;
  }

  /**
   * RFC 6750 2.1 and 3. Only the header counts: cookies and addresses are too easily sent along.
   */
  private Caller identify(HttpServletRequest request) {
    Matcher header = BEARER.matcher(requireNonNullElse(request.getHeader("Authorization"), ""));
    if (!header.matches()) {
      throw refusal(
          401, "unauthenticated", "Send an access token as \"Authorization: Bearer\".", "");
    }
    return callers
        .identify(header.group(1))
        .orElseThrow(
            () ->
                refusal(
                    401,
                    "invalid_token",
                    "The token is expired, revoked or not meant for this API, which takes the scope "
                        + SCOPE
                        + ".",
                    " error=\"invalid_token\""));
  }

  private static void check(Who rule, Caller caller) {
    if (!caller.scopes().contains(SCOPE)) {
      throw refusal(
          403,
          "insufficient_scope",
          "The token lacks the scope " + SCOPE + ".",
          " error=\"insufficient_scope\", scope=\"" + SCOPE + "\"");
    }
    boolean allowed =
        switch (rule) {
          case ANYONE -> true;
          case PLATFORM_STAFF -> caller.platformRole() != null;
          case PLATFORM_ADMIN -> "admin".equals(caller.platformRole());
        };
    if (!allowed) {
      String needed = rule == Who.PLATFORM_ADMIN ? "the platform role admin" : "a platform role";
      throw new Problem(403, "forbidden", "This needs " + needed + ".");
    }
  }

  private static Problem refusal(int status, String code, String detail, String challenge) {
    return new Problem(status, code, detail, Map.of("WWW-Authenticate", "Bearer" + challenge));
  }
}
