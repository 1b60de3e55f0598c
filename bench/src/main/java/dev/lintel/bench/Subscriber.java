package dev.lintel.bench;

import com.sun.net.httpserver.HttpServer;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.json.JsonMapper;

/** The receiver of a webhook, which notes the accounts that it hears of. */
final class Subscriber implements Closeable {
  final Set<String> accounts = ConcurrentHashMap.newKeySet();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  Subscriber() throws IOException {
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            accounts.add(
                JsonMapper.shared()
                    .readTree(exchange.getRequestBody())
                    .at("/data/resource/id")
                    .asString());
            exchange.sendResponseHeaders(204, -1);
          }
        });
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
