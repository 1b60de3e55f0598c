package dev.lintel.base.telemetry;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import dev.lintel.base.input.Json;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** A line of the log, as JSON or for people, with the request's trace id and without any token. */
public final class LogLines extends LayoutBase<ILoggingEvent> {
  private record Line(
      Instant time,
      String severity,
      String logger,
      String message,
      @Nullable String traceId,
      @Nullable String spanId,
      @Nullable String exception) {}

  private static volatile boolean json;

  /** For the whole process, as the log is. */
  public static void writeJson(boolean on) {
    json = on;
  }

  /** It runs on the thread that logs, which is how it knows the request. */
  @Override
  public String doLayout(ILoggingEvent event) {
    SpanContext span = Span.current().getSpanContext();
    Line line =
        new Line(
            event.getInstant().truncatedTo(ChronoUnit.MILLIS),
            event.getLevel().toString(),
            event.getLoggerName(),
            Secrets.removeFrom(String.valueOf(event.getFormattedMessage())),
            Origin.current().traceId(),
            span.isValid() ? span.getSpanId() : null,
            event.getThrowableProxy() == null
                ? null
                : Secrets.removeFrom(ThrowableProxyUtil.asString(event.getThrowableProxy())));
    return (json ? Json.write(line) : forPeople(line)) + "\n";
  }

  /** No text can pass for a line of its own. */
  private static String forPeople(Line line) {
    return "%s %-5s %s%s: %s%s"
        .formatted(
            line.time(),
            line.severity(),
            line.logger().substring(line.logger().lastIndexOf('.') + 1),
            line.traceId() == null ? "" : " [" + line.traceId() + "]",
            line.message().replaceAll("\\p{Cc}", " "),
            line.exception() == null
                ? ""
                : ("\n" + line.exception().strip()).replaceAll("\\R", "\n  "));
  }
}
