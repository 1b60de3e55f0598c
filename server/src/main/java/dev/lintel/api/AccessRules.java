package dev.lintel.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.events.Actor;
import dev.lintel.platform.Allowed;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Secret;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import dev.lintel.platform.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Enforces each route's {@link Allowed}, before anything of the request is read. */
@Component
final class AccessRules implements HandlerInterceptor {
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

  private final Callers callers;
  private final Optional<Secret> bounceToken;

  AccessRules(Callers callers, Settings settings) {
    this.bounceToken = settings.find(Setting.BOUNCE_TOKEN);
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
      String token = bearerToken(request);
      Caller caller =
          rule.value() == Who.MAIL_PROVIDER ? mailProvider(token) : holder(token, rule.value());
      request.setAttribute(Caller.class.getName(), caller);
    }
    return true;
  }

  /**
   * RFC 6750 2.1 and 3. Only the header counts: cookies and addresses are too easily sent along.
   */
  private static String bearerToken(HttpServletRequest request) {
    Matcher header = BEARER.matcher(requireNonNullElse(request.getHeader("Authorization"), ""));
    if (!header.matches()) {
      throw refusal(
          401, "unauthenticated", "Send an access token as \"Authorization: Bearer\".", "");
    }
    return header.group(1);
  }

  private Caller mailProvider(String token) {
    return bounceToken
        .filter(
            expected ->
                MessageDigest.isEqual(token.getBytes(UTF_8), expected.value().getBytes(UTF_8)))
        .map(expected -> new Caller(Actor.MAIL_PROVIDER, Set.of(), null, null))
        .orElseThrow(() -> invalidToken("This route takes the LINTEL_BOUNCE_TOKEN."));
  }

  private Caller holder(String token, Who rule) {
    String scope = rule == Who.SELF ? "lintel:account" : "lintel:admin";
    Caller caller =
        callers
            .identify(token)
            .orElseThrow(
                () ->
                    invalidToken(
                        "The token is expired, revoked or not meant for this API, which takes the scope "
                            + scope
                            + "."));
    if (!caller.scopes().contains(scope)) {
      throw refusal(
          403,
          "insufficient_scope",
          "The token lacks the scope " + scope + ".",
          " error=\"insufficient_scope\", scope=\"" + scope + "\"");
    }
    if (rule == Who.SELF) {
      if (caller.person() == null) {
        throw new Problem(403, "forbidden", "This needs a person's token.");
      }
      return caller;
    }
    boolean anyRole = rule == Who.PLATFORM_STAFF;
    if (anyRole ? caller.platformRole() == null : !"admin".equals(caller.platformRole())) {
      throw new Problem(
          403,
          "forbidden",
          "This needs " + (anyRole ? "a platform role." : "the platform role admin."));
    }
    return caller;
  }

  private static Problem invalidToken(String detail) {
    return refusal(401, "invalid_token", detail, " error=\"invalid_token\"");
  }

  private static Problem refusal(int status, String code, String detail, String challenge) {
    return new Problem(status, code, detail, Map.of("WWW-Authenticate", "Bearer" + challenge));
  }
}
