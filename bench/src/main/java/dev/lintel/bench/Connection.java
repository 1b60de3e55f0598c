package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.DefaultConnectionReuseStrategy;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.impl.io.HttpRequestExecutor;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.protocol.HttpCoreContext;
import org.jspecify.annotations.Nullable;

/**
 * One blocking keep-alive connection to a port on loopback. A full HTTP client would take more CPU
 * from the server, and its retries would hide failures.
 */
final class Connection implements Closeable {
  private static final int TIMEOUT_MILLIS = 30_000;

  private final URI server;
  private final Map<String, String> always;
  private final Consumer<Reply> watcher;
  private final HttpRequestExecutor executor = new HttpRequestExecutor();
  private @Nullable DefaultBHttpClientConnection open;

  Connection(URI server) {
    this(server, Map.of(), reply -> {});
  }

  /** Every request gets the headers, and the watcher sees every reply. */
  Connection(URI server, Map<String, String> always, Consumer<Reply> watcher) {
    this.server = server;
    this.always = always;
    this.watcher = watcher;
  }

  /** Of one GET. Zero if there is no answer. */
  static int status(URI address) {
    try (Connection http = new Connection(address)) {
      return http.get(address, Map.of()).status();
    } catch (IOException notListening) {
      return 0;
    }
  }

  Reply get(URI address, Map<String, String> headers) throws IOException {
    return send(address, request("GET", address, headers));
  }

  Reply post(URI address, Map<String, String> headers, Map<String, String> form)
      throws IOException {
    return post(address, headers, "application/x-www-form-urlencoded", Forms.encode(form));
  }

  Reply post(URI address, Map<String, String> headers, String type, String text)
      throws IOException {
    byte[] body = text.getBytes(UTF_8);
    ClassicHttpRequest request = request("POST", address, headers);
    request.addHeader("Content-Type", type);
    request.addHeader("Content-Length", body.length);
    request.setEntity(new ByteArrayEntity(body, null));
    return send(address, request);
  }

  @Override
  public void close() throws IOException {
    DefaultBHttpClientConnection closing = open;
    open = null;
    if (closing != null) {
      closing.close();
    }
  }

  private ClassicHttpRequest request(String method, URI address, Map<String, String> headers) {
    if (!server.getRawAuthority().equals(address.getRawAuthority())) {
      throw new Failure("Was sent to " + address + ", which is not the server under test.");
    }
    ClassicHttpRequest request = new BasicClassicHttpRequest(method, address);
    request.addHeader("Host", address.getRawAuthority());
    always.forEach(request::addHeader);
    headers.forEach(request::addHeader);
    return request;
  }

  private Reply send(URI address, ClassicHttpRequest request) throws IOException {
    HttpCoreContext context = HttpCoreContext.create();
    try (ClassicHttpResponse response = executor.execute(request, connected(), context)) {
      HttpEntity entity = response.getEntity();
      byte[] body = entity == null ? new byte[0] : EntityUtils.toByteArray(entity);
      // Servers end a connection after so many requests, and say so in the last answer.
      if (!DefaultConnectionReuseStrategy.INSTANCE.keepAlive(request, response, context)) {
        close();
      }
      Reply reply =
          new Reply(
              address, response.getCode(), List.of(response.getHeaders()), new String(body, UTF_8));
      watcher.accept(reply);
      return reply;
    } catch (HttpException | IOException e) {
      close();
      throw new IOException(e);
    }
  }

  private DefaultBHttpClientConnection connected() throws IOException {
    if (open == null) {
      Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.getPort());
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      open = new DefaultBHttpClientConnection(Http1Config.DEFAULT);
      open.bind(socket);
    }
    return open;
  }
}
