package dev.lintel.base.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Urls;
import dev.lintel.base.telemetry.Spans;
import java.io.IOException;
import java.net.InetAddress;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.io.entity.StringEntity;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Makes one call on a connection of its own. It follows no redirect, repeats nothing and uses no
 * proxy.
 */
@Component
public final class Outbound {
  private static final int MAX_BYTES = 1 << 20;

  /** Whatever its status. Its text may be a token. */
  public record Answer(int status, Map<String, String> headers, String text) {
    public String header(String lowerCaseName) {
      return headers.getOrDefault(lowerCaseName, "");
    }

    @Override
    public String toString() {
      return "Answer " + status;
    }
  }

  private final Destinations operators;
  private final Destinations tenants;
  private final Duration timeout;
  private final LoadingCache<Tls, SSLContext> contexts =
      Caffeine.newBuilder().maximumSize(100).build(Tls::context);

  Outbound(Settings settings) {
    this.operators = new Destinations(settings, Setting.PRIVATE_NETWORKS);
    this.tenants = new Destinations(settings, Setting.TENANT_PRIVATE_NETWORKS);
    this.timeout = settings.get(Setting.OUTBOUND_TIMEOUT);
  }

  /** A network that the operator has opened for themselves stays closed to tenants. */
  public Destinations destinationsOf(@Nullable UUID tenantId) {
    return destinations(tenantId != null);
  }

  /** A client that registered itself is as much a stranger as a tenant is. */
  public Destinations destinations(boolean stranger) {
    return stranger ? tenants : operators;
  }

  public Answer get(Destinations allowed, String url) {
    return get(allowed, url, MAX_BYTES);
  }

  public Answer get(Destinations allowed, String url, int maxBytes) {
    return send(
        request("GET", url, Map.of("Accept", "application/json"), allowed),
        client(new Tls(null, null), allowed, timeout),
        timeout,
        response -> read(response, maxBytes));
  }

  /** Reads only the answer's status. */
  public int postForm(Destinations allowed, String url, Map<String, String> form) {
    HttpUriRequestBase request = request("POST", url, Map.of(), allowed);
    request.setEntity(entity(form));
    return send(
        request,
        client(new Tls(null, null), allowed, timeout),
        timeout,
        ClassicHttpResponse::getCode);
  }

  public Answer get(String url, Map<String, String> headers, Tls tls) {
    return send(request("GET", url, headers, operators), tls);
  }

  public Answer postForm(
      String url, Map<String, String> headers, Map<String, String> form, Tls tls) {
    HttpUriRequestBase request = request("POST", url, headers, operators);
    request.setEntity(entity(form));
    return send(request, tls);
  }

  /** Posts JSON on behalf of a tenant or the installation, and reads only the answer's status. */
  public int deliver(
      @Nullable UUID tenantId,
      String url,
      Map<String, String> headers,
      String json,
      Duration limit) {
    HttpUriRequestBase request = request("POST", url, headers, destinationsOf(tenantId));
    request.setEntity(entity(json));
    return send(
        request,
        client(new Tls(null, null), destinationsOf(tenantId), limit),
        limit,
        ClassicHttpResponse::getCode);
  }

  /** Posts JSON to a service of the operator's, and reads an answer of at most so many bytes. */
  public Answer postJson(
      String url, Map<String, String> headers, String json, Duration limit, int maxBytes) {
    HttpUriRequestBase request = request("POST", url, headers, operators);
    request.setEntity(entity(json));
    return Spans.call(
        request.getMethod(),
        "server.address",
        request.getAuthority().getHostName(),
        () ->
            send(
                request,
                client(new Tls(null, null), operators, limit),
                limit,
                response -> read(response, maxBytes)));
  }

  private static ByteArrayEntity entity(String json) {
    return new ByteArrayEntity(json.getBytes(UTF_8), ContentType.create("application/json"));
  }

  private static StringEntity entity(Map<String, String> form) {
    return new StringEntity(
        Urls.withQuery("", form).substring(1),
        ContentType.create("application/x-www-form-urlencoded"));
  }

  private static HttpUriRequestBase request(
      String method, String url, Map<String, String> headers, Destinations destinations) {
    try {
      HttpUriRequestBase request =
          new HttpUriRequestBase(method, URI.create(destinations.checked(url)));
      headers.forEach(request::setHeader);
      return request;
    } catch (IllegalArgumentException e) {
      throw new Unanswered("The call to " + url, "The address " + e.getMessage());
    }
  }

  private Answer send(HttpUriRequestBase request, Tls tls) {
    return Spans.call(
        request.getMethod(),
        "server.address",
        request.getAuthority().getHostName(),
        () -> send(request, client(tls, operators, timeout), timeout, Outbound::read));
  }

  private static <T> T send(
      HttpUriRequestBase request, CloseableHttpClient client, Duration limit, Reading<T> reading) {
    // For the whole call: a timeout on each read would let a trickle go on for ever.
    CompletableFuture<Void> deadline =
        new CompletableFuture<Void>().orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS);
    var unused =
        deadline.exceptionally(
            late -> {
              request.cancel();
              return null;
            });
    try (client) {
      // Not closed by itself: closing the client drops the connection without reading on.
      return reading.read(client.executeOpen(null, request, null));
    } catch (IOException | IllegalStateException e) {
      throw new Unanswered(
          request.getMethod() + " " + request.getAuthority() + request.getPath().split("\\?")[0],
          deadline.isDone() || e instanceof SocketTimeoutException
              ? "It took more than " + limit.toSeconds() + " s"
              : cause(e));
    } finally {
      deadline.complete(null);
    }
  }

  /** The parser's messages would quote what was answered. */
  private static String cause(Exception failure) {
    boolean plain =
        failure instanceof SocketException
            || failure instanceof UnknownHostException
            || failure instanceof SSLException;
    return plain
        ? String.valueOf(failure.getMessage())
        : "There was no valid answer (" + failure.getClass().getSimpleName() + ")";
  }

  private interface Reading<T> {
    T read(ClassicHttpResponse response) throws IOException;
  }

  private static Answer read(ClassicHttpResponse response) throws IOException {
    return read(response, MAX_BYTES);
  }

  private static Answer read(ClassicHttpResponse response, int maxBytes) throws IOException {
    byte[] body =
        response.getEntity() == null
            ? new byte[0]
            : response.getEntity().getContent().readNBytes(maxBytes + 1);
    if (body.length > maxBytes) {
      throw new SocketException(
          "The answer is larger than "
              + (maxBytes == MAX_BYTES ? "1 MB" : maxBytes / 1024 + " KB"));
    }
    Map<String, String> headers = new HashMap<>();
    response
        .headerIterator()
        .forEachRemaining(
            header ->
                headers.putIfAbsent(header.getName().toLowerCase(Locale.ROOT), header.getValue()));
    return new Answer(response.getCode(), headers, new String(body, UTF_8));
  }

  private CloseableHttpClient client(Tls tls, Destinations destinations, Duration timeout) {
    return HttpClients.custom()
        .disableRedirectHandling()
        .disableAutomaticRetries()
        .disableCookieManagement()
        .disableContentCompression()
        .setUserAgent("Lintel")
        .setConnectionManager(
            PoolingHttpClientConnectionManagerBuilder.create()
                .setDnsResolver(new Resolver(destinations))
                .setTlsSocketStrategy(new DefaultClientTlsStrategy(contexts.get(tls)))
                .setConnectionFactory(
                    ManagedHttpClientConnectionFactory.builder()
                        .http1Config(
                            Http1Config.custom()
                                .setMaxHeaderCount(100)
                                .setMaxLineLength(16_384)
                                .build())
                        .build())
                .setDefaultConnectionConfig(
                    ConnectionConfig.custom()
                        .setConnectTimeout(Timeout.of(timeout))
                        .setSocketTimeout(Timeout.of(timeout))
                        .build())
                .build())
        .build();
  }

  /**
   * The addresses that are judged are the very ones connected to, so a name cannot change in
   * between.
   */
  private static final class Resolver extends SystemDefaultDnsResolver {
    private final Destinations destinations;

    Resolver(Destinations destinations) {
      this.destinations = destinations;
    }

    @Override
    public InetAddress[] resolve(String host) throws UnknownHostException {
      try {
        return destinations.allowed(host, super.resolve(host));
      } catch (UnknownHostException e) {
        // The same words for both, or a tenant could find out which internal names exist.
        return destinations.allowed(host);
      }
    }
  }
}
