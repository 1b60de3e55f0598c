package dev.lintel.standins.federation;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The http server and the HTTPS server, both on 127.0.0.1 and on daemon threads. */
final class Servers implements AutoCloseable {
  static final String HOST = "127.0.0.1";
  static final String NAME = "localhost";

  private final ExecutorService threads = Executors.newCachedThreadPool(Servers::daemon);
  private final MutualTls tls = new MutualTls();
  private final HttpServer http;
  private final HttpsServer https;

  Servers(int port, HttpHandler front, HttpHandler back) throws IOException {
    http = HttpServer.create(address(port), 0);
    try {
      https = HttpsServer.create(address(0), 0);
    } catch (IOException e) {
      http.stop(0);
      throw e;
    }
    https.setHttpsConfigurator(tls.configurator());
    http.createContext("/", front);
    https.createContext("/", back);
  }

  void start() {
    for (HttpServer server : List.of(http, https)) {
      server.setExecutor(threads);
      // A server's dispatcher is a daemon only if the thread that starts it is one.
      CompletableFuture.runAsync(server::start, threads).join();
    }
  }

  int httpPort() {
    return http.getAddress().getPort();
  }

  String httpUrl() {
    return "http://" + HOST + ":" + httpPort();
  }

  String httpsUrl() {
    return "https://" + HOST + ":" + https.getAddress().getPort();
  }

  String certificatePem() {
    return tls.certificatePem();
  }

  @Override
  public void close() {
    http.stop(0);
    https.stop(0);
    threads.shutdownNow();
  }

  /** Always IPv4, which the URLs and the certificate name. */
  static InetSocketAddress address(int port) throws IOException {
    return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
  }

  private static Thread daemon(Runnable work) {
    var thread = new Thread(work, "federation-stand-in");
    thread.setDaemon(true);
    return thread;
  }
}
