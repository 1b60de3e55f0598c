package dev.lintel.base.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Enforces each route's {@link Allowed}, before anything of the request is read. The console and
 * the account pages use sessions and not tokens, and have interceptors of their own.
 */
@Component
final class AccessRules implements HandlerInterceptor {
  private final Callers callers;
  private final Optional<Secret> bounceToken;
  private final Authorities authorities;

  AccessRules(Callers callers, Settings settings, Authorities authorities) {

    this.authorities = authorities;
    this.bounceToken = settings.find(Setting.BOUNCE_TOKEN);
    this.callers = callers;
  }

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    Allowed rule = handler instanceof HandlerMethod method ? ruleOf(method) : null;
    if (rule == null) {

      throw new Problem(
          405, "invalid_request", "This address does not take the method that was used.");
    }
    String route =
        String.valueOf(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE));
    Who who = rule.value().at(route);
    if (who != Who.ANYONE && who != Who.CONSOLE && who != Who.ACCOUNT_ROUTE) {
      response.setHeader("Cache-Control", "no-store");
      Caller caller =
          request instanceof LocalRequest local ? local.caller() : identify(who, request, response);
      request.setAttribute(Caller.class.getName(), caller);
      requireScope(who, caller);
      enforce(who, caller, request);
    }
    return true;
  }

  static @Nullable Allowed ruleOf(HandlerMethod method) {
    Allowed own = method.getMethodAnnotation(Allowed.class);
    return own != null ? own : method.getBeanType().getAnnotation(Allowed.class);
  }

  /** Only the header counts: cookies and addresses are too easily sent along. */
  private Caller identify(Who rule, HttpServletRequest request, HttpServletResponse response) {
    PresentedToken token =
        PresentedToken.in(request)
            .orElseThrow(
                () ->
                    refusal(
                        401,
                        "unauthenticated",
                        "Send an access token as \"Authorization: Bearer\".",
                        ""));
    if (rule == Who.MAIL_PROVIDER) {
      return bounceToken
          .filter(
              expected ->
                  MessageDigest.isEqual(
                      token.value().getBytes(UTF_8), expected.value().getBytes(UTF_8)))
          .map(
              expected ->
                  new Caller(Actor.MAIL_PROVIDER, Set.of(), null, null, null, null, List.of()))
          .orElseThrow(() -> token.invalid("This route takes the LINTEL_BOUNCE_TOKEN."));
    } else if (rule == Who.APP) {
      return callers
          .identify(token, Callers.Audience.ANY, request, response)
          .orElseThrow(() -> token.invalid("The token is unknown, expired or revoked."));
    }
    return callers
        .identify(token, Callers.Audience.THIS_API_ALONE, request, response)
        .orElseThrow(
            () ->
                token.invalid(
                    "The token is expired, revoked or not meant for this API, which takes the scope "
                        + scope(rule)
                        + "."));
  }

  private static void requireScope(Who rule, Caller caller) {
    String scope = scope(rule);
    boolean administers = caller.isPlatformAdmin() && caller.scopes().contains("lintel:admin");
    if (rule != Who.MAIL_PROVIDER
        && rule != Who.APP
        && !caller.scopes().contains(scope)
        && !(rule == Who.SERVICE && administers)) {
      throw refusal(
          403,
          "insufficient_scope",
          "The token lacks the scope " + scope + ".",
          " error=\"insufficient_scope\", scope=\"" + scope + "\"");
    }
  }

  private static String scope(Who rule) {
    return rule == Who.SELF
        ? "lintel:account"
        : rule == Who.SERVICE ? "lintel:audit" : "lintel:admin";
  }

  private void enforce(Who rule, Caller caller, HttpServletRequest request) {
    boolean staff = caller.platformRole() != null;
    boolean allowed =
        switch (rule) {
          case ANYONE, MAIL_PROVIDER -> true;
          case APP -> !caller.isApiKey();
          case SELF -> caller.person() != null;
          case SERVICE -> caller.actor().type().equals(Actor.CLIENT);
          case STAFF, ADMIN, CONSOLE, ACCOUNT_ROUTE -> false;
          case TENANT_MEMBER -> rank(caller, request).isAtLeast(Rank.VIEWER) || staff;
          case TENANT_STAFF -> rank(caller, request).isAtLeast(Rank.ADMIN) || staff;
          case TENANT_ADMIN -> rank(caller, request).isAtLeast(Rank.ADMIN);
          case PLATFORM_STAFF -> staff;
          case PLATFORM_SUPPORT ->
              caller.isPlatformAdmin() || "support".equals(caller.platformRole());
          case PLATFORM_ADMIN -> caller.isPlatformAdmin();
        };
    if (!allowed) {
      throw Problem.forbidden("This needs " + rule.needs() + ".");
    }
  }

  /** Also leaves the caller's {@link Authority} for the route. */
  private Rank rank(Caller caller, HttpServletRequest request) {
    Authority authority =
        authorities
            .in(requireNonNull(Parameters.inPath(request).get("t")), caller)
            .orElseThrow(() -> Problem.notFound("tenant"));
    request.setAttribute(Authority.class.getName(), authority);
    return authority.rank();
  }

  private static Problem refusal(int status, String code, String detail, String challenge) {
    return new Problem(status, code, detail, Map.of("WWW-Authenticate", "Bearer" + challenge));
  }
}
