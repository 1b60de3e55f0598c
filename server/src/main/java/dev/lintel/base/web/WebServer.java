package dev.lintel.base.web;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.OperatorError;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.apache.coyote.http11.Http11NioProtocol;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.Shutdown;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Tomcat, with its limits. */
@Configuration(proxyBeanMethods = false)
final class WebServer {
  private static final int MAX_HEADER_BYTES = 32 * 1024;

  @Bean
  TomcatServletWebServerFactory tomcat(Settings settings, OwnTls tls, OverloadFilter overload) {
    var factory = new TomcatServletWebServerFactory(settings.get(Setting.PORT));
    factory.setAddress(settings.get(Setting.HOST));
    factory.setShutdown(Shutdown.GRACEFUL);
    factory.addConnectorCustomizers(connector -> limit(connector, overload));
    if (tls.isOn()) {
      factory.addConnectorCustomizers(connector -> tls.secure(connector, false));
    }
    // A port of its own, or browsers would ask people for a certificate.
    settings
        .find(Setting.MTLS_PORT)
        .ifPresent(
            port -> {
              if (port.equals(settings.get(Setting.PORT))) {
                throw new OperatorError("LINTEL_MTLS_PORT must differ from LINTEL_PORT.");
              }
              Connector connector = new Connector();
              connector.setPort(port);
              connector.setThrowOnFailure(true);
              ((Http11NioProtocol) connector.getProtocolHandler())
                  .setAddress(settings.get(Setting.HOST));
              limit(connector, overload);
              tls.secure(connector, true);
              factory.addAdditionalConnectors(connector);
            });
    factory.addContextCustomizers(
        context -> {
          context.setRequestCharacterEncoding("UTF-8");
          StandardHost host = (StandardHost) context.getParent();
          host.setErrorReportValveClass(MalformedRequests.class.getName());
          host.getPipeline().addValve(new MalformedRequests());
        });
    return factory;
  }

  private static void limit(Connector connector, OverloadFilter overload) {
    connector.setMaxPostSize(RequestGuard.MAX_BODY_BYTES);
    connector.setMaxParameterCount(RequestGuard.MAX_PARAMETERS);
    var http = (Http11NioProtocol) connector.getProtocolHandler();
    http.setMaxHttpHeaderSize(MAX_HEADER_BYTES);
    http.setMaxThreads(128);
    overload.watch(http);
    // Or whoever sends a file that is refused would get a broken connection instead of the reason.
    http.setMaxSwallowSize(64 << 20);
    http.setMaxKeepAliveRequests(10_000);
    http.setConnectionTimeout(20_000);
    // Longer than the 60 seconds of most load balancers, so that they close first.
    http.setKeepAliveTimeout(75_000);
    // Browsers send these in a query without encoding them.
    http.setRelaxedQueryChars("[]{}|^`\\");
  }

  /** Answers what Tomcat refuses before any filter runs. */
  private static final class MalformedRequests extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
      if (response.getStatus() < 400
          || response.getContentWritten() > 0
          || !response.setErrorReported()) {
        return;
      }
      Map<String, String> body =
          response.getStatus() == 500
              ? Map.of("error", "server_error")
              : Map.of(
                  "error",
                  "invalid_request",
                  "error_description",
                  "The request is not valid HTTP, or its address and headers exceed %d KB."
                      .formatted(MAX_HEADER_BYTES / 1024));
      try {
        response.setContentType("application/json");
        PrintWriter writer = response.getReporter();
        if (writer != null) {
          writer.write(Json.write(body));
          response.finishResponse();
        }
      } catch (IOException e) {
        getContainer().getLogger().debug("The caller has gone", e);
      }
    }
  }
}
