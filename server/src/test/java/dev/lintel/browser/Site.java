package dev.lintel.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.lintel.testing.App;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Http;
import dev.lintel.testing.Node;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** An app's web server. Like many, its callback moves on to another origin. */
final class Site implements AutoCloseable {
  /** The query, or for a form post the body, of each callback. */
  final List<String> callbacks = new CopyOnWriteArrayList<>();

  private final HttpServer server;

  Site() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/callback",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          callbacks.add(
              exchange.getRequestMethod()
                  + " "
                  + (body.isEmpty() ? exchange.getRequestURI().getRawQuery() : body));
          exchange.getResponseHeaders().add("Location", "http://localhost:" + port() + "/");
          exchange.sendResponseHeaders(303, -1);
          exchange.close();
        });
    server.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().add("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("<h1>The app</h1>".getBytes(UTF_8));
          exchange.close();
        });
    server.start();
  }

  /** Another site than the issuer's "localhost", as far as cookies are concerned. */
  String origin() {
    return "http://127.0.0.1:" + port();
  }

  String callback() {
    return origin() + "/callback";
  }

  /** Makes it a client of this installation. */
  App register(Node node) {
    node.apply(
        "clients: [{client_id: site-%d, client_name: Shop, client_secret: \"${SECRET}\", redirect_uris: \"%s\"}]"
            .formatted(port(), callback()));
    return node.app("site-" + port());
  }

  /** Waits for the browser to arrive, and redeems the code that it brought. */
  Tokens lastTokens(Chromium chromium, App app, String... more) {
    chromium.awaitText("h1", "The app");
    String query = callbacks.get(callbacks.size() - 1).substring("GET ".length());
    return app.redeem(
            Http.query("/?" + query).get("code"),
            Stream.concat(Stream.of("redirect_uri", callback()), Stream.of(more))
                .toArray(String[]::new))
        .tokens();
  }

  private int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
