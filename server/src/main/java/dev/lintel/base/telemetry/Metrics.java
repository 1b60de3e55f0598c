package dev.lintel.base.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.OperatorError;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.server.context.WebServerInitializedEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Metrics for Prometheus, on a port of their own so that no proxy exposes them by accident. */
@Component
final class Metrics implements ApplicationListener<WebServerInitializedEvent>, AutoCloseable {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Settings settings;
  private @Nullable HttpServer server;
  private final Database database;

  Metrics(Settings settings, Database database) {
    this.database = database;
    this.settings = settings;
  }

  @Bean
  PrometheusMeterRegistry meterRegistry() {
    return registry;
  }

  @Override
  public void onApplicationEvent(WebServerInitializedEvent event) {
    settings.find(Setting.MANAGEMENT_PORT).ifPresent(this::listen);
  }

  @Override
  public void close() {
    if (server != null) {
      server.stop(0);
    }
  }

  private void listen(int port) {
    try {
      server = HttpServer.create(new InetSocketAddress(settings.get(Setting.HOST), port), 0);
    } catch (IOException e) {
      throw new OperatorError(
          "Cannot listen on LINTEL_MANAGEMENT_PORT " + port + " (" + e.getMessage() + ").", e);
    }
    Stream.of(
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(registry));
    database.report(registry);
    server.createContext("/metrics", this::scrape);
    server.start();
  }

  private void scrape(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = registry.scrape().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
