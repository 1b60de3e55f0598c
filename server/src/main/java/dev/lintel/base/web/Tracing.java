package dev.lintel.base.web;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.telemetry.Spans;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;

/** Gives each request its trace id and, if there is a collector, an OpenTelemetry span. */
@Component
final class Tracing implements AutoCloseable {
  static final String REQUEST_ID = "X-Request-ID";
  private static final Pattern PLAIN_ID = Pattern.compile("[\\w.:=/+-]{1,128}");

  /** Only the parent: a stranger's {@code tracestate} is not passed on. */
  private static final TextMapGetter<HttpServletRequest> HEADERS =
      (request, name) ->
          request != null && name.equals("traceparent") ? request.getHeader(name) : null;

  /** One request. Its context is for the thread that serves it. */
  record Trace(String id, Span span, Context context) {
    void end(String method, String route, int status) {

      if (span.isRecording()) {
        span.updateName(method + " " + route)
            .setAttribute("http.request.method", method)
            .setAttribute("http.route", route)
            .setAttribute("http.response.status_code", status)
            .setAttribute("lintel.trace_id", id)
            .setStatus(status >= 500 ? StatusCode.ERROR : StatusCode.UNSET)
            .end();
      }
    }
  }

  private final Optional<SdkTracerProvider> provider;
  private final Optional<Tracer> tracer;

  Tracing(Settings settings) {
    provider = settings.find(Setting.OTLP_URL).map(url -> provider(url, settings));
    tracer = provider.map(found -> found.get("lintel"));
  }

  /**
   * The id is the caller's own if it is plain enough for a header and a log, or else the W3C
   * trace's.
   */
  Trace begin(HttpServletRequest request) {
    Context parent =
        W3CTraceContextPropagator.getInstance().extract(Context.root(), request, HEADERS);
    Span span =
        tracer
            .map(
                found ->
                    found
                        .spanBuilder("request")
                        .setSpanKind(SpanKind.SERVER)
                        .setParent(parent)
                        .startSpan())
            .orElseGet(() -> Span.fromContext(parent));
    String given = request.getHeader(REQUEST_ID);
    ThreadLocalRandom random = ThreadLocalRandom.current();
    String id =
        given != null && PLAIN_ID.matcher(given).matches()
            ? given
            : span.getSpanContext().isValid()
                ? span.getSpanContext().getTraceId()
                : TraceId.fromLongs(random.nextLong(), random.nextLong());
    return new Trace(
        id,
        span,
        span.isRecording()
            ? parent.with(span).with(Spans.TRACER, tracer.orElseThrow())
            : Context.root());
  }

  @Override
  public void close() {
    provider.ifPresent(found -> found.shutdown().join(5, TimeUnit.SECONDS));
  }

  private static SdkTracerProvider provider(URI url, Settings settings) {
    var exporter = OtlpHttpSpanExporter.builder().setEndpoint(url.toString());
    settings
        .find(Setting.OTLP_AUTHORIZATION)
        .ifPresent(secret -> exporter.addHeader("Authorization", secret.value()));
    return SdkTracerProvider.builder()
        .setResource(Resource.getDefault().toBuilder().put("service.name", "lintel").build())
        .setSampler(
            Sampler.parentBased(
                Sampler.traceIdRatioBased(settings.get(Setting.TRACE_PERCENT) / 100.0)))
        .addSpanProcessor(
            BatchSpanProcessor.builder(exporter.build())
                .setScheduleDelay(Duration.ofSeconds(1))
                .build())
        .build();
  }
}
