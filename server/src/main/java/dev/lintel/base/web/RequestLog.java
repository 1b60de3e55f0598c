package dev.lintel.base.web;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Notes each request in the metrics and the debug log: by its route, never by what its address
 * held.
 */
@Component
final class RequestLog {
  private static final Logger LOG = LoggerFactory.getLogger(RequestLog.class);
  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");
  private static final Duration[] BUCKETS =
      Stream.of(5, 20, 50, 100, 250, 1000, 5000).map(Duration::ofMillis).toArray(Duration[]::new);

  record Kind(String method, String route, int status) {
    static Kind of(HttpServletRequest request, HttpServletResponse response) {
      Object pattern = request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
      return new Kind(
          METHODS.contains(request.getMethod()) ? request.getMethod() : "_OTHER",
          Routes.isProtocol(request.getRequestURI())
              ? request.getRequestURI()
              : Objects.toString(pattern, "other"),
          response.getStatus());
    }
  }

  private final Map<Kind, Timer> timers = new ConcurrentHashMap<>();
  private final MeterRegistry metrics;
  private final boolean measuring;

  RequestLog(MeterRegistry metrics, Settings settings) {
    this.metrics = metrics;
    this.measuring = settings.find(Setting.MANAGEMENT_PORT).isPresent();
  }

  void note(Kind kind, long nanos) {
    if (measuring) {
      timers.computeIfAbsent(kind, this::timer).record(nanos, TimeUnit.NANOSECONDS);
    }
    if (LOG.isDebugEnabled()) {
      LOG.debug(
          "{} {} answered {} in {} ms",
          kind.method(),
          kind.route(),
          kind.status(),
          nanos / 1_000_000);
    }
  }

  private Timer timer(Kind kind) {
    return Timer.builder("http.server.requests")
        .tags(
            "method",
            kind.method(),
            "route",
            kind.route(),
            "status",
            Integer.toString(kind.status()))
        .serviceLevelObjectives(BUCKETS)
        .register(metrics);
  }
}
