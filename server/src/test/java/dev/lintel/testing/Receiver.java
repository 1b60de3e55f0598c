package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.standardwebhooks.Webhook;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.lintel.base.input.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** Someone's server on loopback, which keeps what is posted to it. */
public final class Receiver implements AutoCloseable {
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Call(String path, Headers headers, byte[] bytes) {
    public String header(String name) {
      return headers.getFirst(name);
    }

    public String body() {
      return new String(bytes, UTF_8);
    }

    public String at(String pointer) {
      JsonNode value = Json.MAPPER.readTree(bytes).at(pointer);
      return value.isContainer() ? value.toString() : value.asString("");
    }

    /** By the reference library of Standard Webhooks, whatever the time. */
    public boolean isSignedWith(String secret) throws Exception {
      return List.of(header("webhook-signature").split(" "))
          .contains(
              new Webhook(secret)
                  .sign(header("webhook-id"), Long.parseLong(header("webhook-timestamp")), body()));
    }
  }

  public final List<Call> calls = new CopyOnWriteArrayList<>();
  public volatile int status = 204;
  public volatile String location;
  public volatile String body;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  private volatile CountDownLatch gate = new CountDownLatch(0);

  public Receiver() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::take);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** From now on it takes calls and does not answer them. */
  public void hang() {
    gate = new CountDownLatch(1);
  }

  public void answer() {
    gate.countDown();
  }

  public List<Call> await(int count) {
    Together.eventually(count + " calls have come", () -> calls.size() >= count);
    return List.copyOf(calls);
  }

  public Call await(Predicate<Call> which) {
    Together.eventually("the call has come", () -> calls.stream().anyMatch(which));
    return calls.stream().filter(which).findFirst().orElseThrow();
  }

  public List<String> each(String pointer) {
    return calls.stream().map(call -> call.at(pointer)).toList();
  }

  @Override
  public void close() {
    answer();
    server.stop(0);
    threads.shutdownNow();
  }

  private void take(HttpExchange exchange) throws IOException {
    try (exchange) {
      int answer = status;
      calls.add(
          new Call(
              exchange.getRequestURI().toString(),
              exchange.getRequestHeaders(),
              exchange.getRequestBody().readAllBytes()));
      gate.await();
      if (location != null) {
        exchange.getResponseHeaders().set("Location", location);
      }
      String text = body;
      exchange.sendResponseHeaders(answer, text == null ? -1 : 0);
      if (text != null) {
        exchange.getResponseBody().write(text.getBytes(UTF_8));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
