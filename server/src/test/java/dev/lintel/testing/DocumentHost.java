package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/**
 * A client's web site, by https on loopback. While it is open, its certificate is the JVM's trust
 * store, which a node reads at its first call. So it needs an {@link Installation} of its own.
 */
public final class DocumentHost implements AutoCloseable {
  private static final String TRUST_STORE = "javax.net.ssl.trustStore";

  private record Answer(int status, String body, Map<String, String> headers) {}

  private final Map<String, Answer> answers = new ConcurrentHashMap<>();
  private final List<String> fetched = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpsServer server;
  private final Path trusted;
  private volatile CountDownLatch gate = new CountDownLatch(0);

  public DocumentHost() {
    try {
      Certified authority = Certified.selfSigned("CN=Authority");
      KeyStore anchors = KeyStore.getInstance("JKS");
      anchors.load(null, null);
      anchors.setCertificateEntry("authority", authority.certificate());
      trusted = Files.createTempFile("lintel-trusted", ".jks");
      try (OutputStream out = Files.newOutputStream(trusted)) {
        anchors.store(out, new char[0]);
      }
      server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
      server.setHttpsConfigurator(
          new HttpsConfigurator(context(authority.issue("CN=localhost", "localhost", 30))));
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    System.setProperty(TRUST_STORE, trusted.toString());
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  public String url(String path) {
    return "https://localhost:" + server.getAddress().getPort() + path;
  }

  /** Serves a document with these further members, in JSON with ' for ". Returns its address. */
  public String publish(String path, String members, String... headers) {
    serve(path, 200, Api.json("{'client_id': '%s', %s}", url(path), Api.json(members)), headers);
    return url(path);
  }

  public void serve(String path, int status, String body, String... headers) {
    answers.put(
        path,
        new Answer(status, body, Http.with(Map.of("Content-Type", "application/json"), headers)));
  }

  public int fetches(String path) {
    return Collections.frequency(fetched, path);
  }

  /** From now on it takes calls and does not answer them. */
  public void hang() {
    gate = new CountDownLatch(1);
  }

  public void resume() {
    gate.countDown();
  }

  @Override
  public void close() throws IOException {
    System.clearProperty(TRUST_STORE);
    server.stop(0);
    threads.shutdownNow();
    Files.delete(trusted);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().toString();
      fetched.add(path);
      gate.await();
      Answer answer = answers.getOrDefault(path, new Answer(404, "", Map.of()));
      answer.headers().forEach(exchange.getResponseHeaders()::set);
      exchange.sendResponseHeaders(answer.status(), 0);
      exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static SSLContext context(Certified own) throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry(
        "own", own.keys().getPrivate(), new char[0], own.chain().toArray(X509Certificate[]::new));
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, new char[0]);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}
