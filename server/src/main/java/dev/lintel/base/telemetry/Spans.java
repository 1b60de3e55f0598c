package dev.lintel.base.telemetry;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import java.util.function.Supplier;

/** Shows a call to something else in the trace of the request that makes it. */
public final class Spans {
  /** Set only while a request is being traced. */
  public static final ContextKey<Tracer> TRACER = ContextKey.named("tracer");

  private Spans() {}

  /**
   * The attribute's value must hold nothing that a caller sent. A failure is noted by its class
   * alone.
   */
  public static <T> T call(String name, String attribute, String value, Supplier<T> work) {
    Tracer tracer = Context.current().get(TRACER);
    if (tracer == null) {
      return work.get();
    }
    Span span =
        tracer
            .spanBuilder(name)
            .setSpanKind(SpanKind.CLIENT)
            .setAttribute(attribute, value)
            .startSpan();
    try {
      return work.get();
    } catch (RuntimeException e) {
      span.setStatus(StatusCode.ERROR).setAttribute("error.type", e.getClass().getName());
      throw e;
    } finally {
      span.end();
    }
  }
}
