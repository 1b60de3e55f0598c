package dev.lintel.base.api;

import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Event;
import dev.lintel.base.recording.Refusals;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;

/** Records that a known caller was refused, by a route's rule or by the service behind it. */
@Component
public final class Denials implements HandlerExceptionResolver, Ordered {
  private final Refusals refusals;

  Denials(Refusals refusals) {
    this.refusals = refusals;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  /** It leaves the answer to others. A tenant out of reach is refused as one that is not there. */
  @Override
  public @Nullable ModelAndView resolveException(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception failure) {
    String route =
        String.valueOf(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE));
    if (failure instanceof Problem problem
        && request.getAttribute(Caller.class.getName()) instanceof Caller caller
        && (problem.status() == 403
            || (route.contains("{t}")
                && request.getAttribute(Authority.class.getName()) == null))) {
      record(request, caller.actor(), caller.tenantId(), problem.code());
    }
    return null;
  }

  /** Outside any transaction. */
  public void record(
      HttpServletRequest request, Actor actor, @Nullable UUID tenantId, String reason) {
    refusals.record(
        Event.of("access.denied", actor, "route", null)
            .in(tenantId)
            .with(
                "route",
                request.getMethod()
                    + " "
                    + request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE))
            .with("reason", reason));
  }
}
