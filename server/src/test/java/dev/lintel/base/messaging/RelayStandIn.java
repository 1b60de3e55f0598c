package dev.lintel.base.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** A provider's mail server on loopback. Like Amazon SES, it does not keep the Message-ID. */
final class RelayStandIn implements AutoCloseable {
  /** What it says in place of yes to MAIL, RCPT, DATA, or the "." that ends a mail. */
  final Map<String, String> replies = new ConcurrentHashMap<>();

  final List<String> accepted = new CopyOnWriteArrayList<>();

  private final ServerSocket listener;

  RelayStandIn() {
    try {
      listener = new ServerSocket(0, 10, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    new Thread(this::serve, "relay").start();
  }

  String url() {
    return "smtp://127.0.0.1:" + listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void serve() {
    while (!listener.isClosed()) {
      try (Socket client = listener.accept()) {
        converse(client);
      } catch (IOException | UncheckedIOException e) {
        // The client has hung up, or the test is over.
      }
    }
  }

  private void converse(Socket client) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
    say(client, "220 relay.example ESMTP");
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String command = line.substring(0, 4);
      String reply = replies.getOrDefault(command, command.equals("DATA") ? "354 Go on" : "250 Ok");
      if (reply.startsWith("354")) {
        say(client, reply);
        String mail =
            in.lines()
                .takeWhile(text -> !text.equals("."))
                .filter(text -> !text.startsWith("Message-ID:"))
                .collect(Collectors.joining("\n"));
        reply = replies.getOrDefault(".", "250 Ok");
        if (reply.startsWith("250")) {
          accepted.add(mail);
        }
      }
      say(client, command.equals("QUIT") ? "221 Bye" : reply);
    }
  }

  private static void say(Socket client, String reply) throws IOException {
    client.getOutputStream().write((reply + "\r\n").getBytes(UTF_8));
  }
}
