package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpCookie;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A browser without scripts. It keeps cookies, and follows redirects until they leave Lintel. */
public final class Browser {
  private static final AtomicInteger COUNT = new AtomicInteger();

  public final Map<String, String> cookies = new ConcurrentHashMap<>();
  public final List<String> setCookieHeaders = new CopyOnWriteArrayList<>();
  private final Map<String, String> headers = new HashMap<>();
  private final Deque<Node> nodes = new ArrayDeque<>();
  private Consumer<String> repeated;

  Browser(Node node) {
    nodes.add(node);
    // A documentation range (RFC 3849), only ever named in this header.
    header("X-Forwarded-For", "2001:db8:%x::1".formatted(COUNT.incrementAndGet()));
  }

  public Browser header(String name, String value) {
    headers.put(name, value);
    return this;
  }

  /** From now on the requests go to these nodes in turn. */
  public Browser via(Node... turns) {
    nodes.clear();
    Collections.addAll(nodes, turns);
    return this;
  }

  /**
   * From now on every form is sent three times, and must get one answer: twice at once, of which
   * only the later answer counts, and again with the cookies that this brought.
   *
   * @param sent is told the path of each
   */
  public Browser clickingTwice(Consumer<String> sent) {
    repeated = sent;
    return this;
  }

  public Screen open(String url) {
    return send("GET", url, null);
  }

  public Screen post(String url, Map<String, String> form) {
    return send("POST", url, Http.encode(form));
  }

  public void forget(String cookie) {
    cookies.keySet().removeIf(name -> name.contains(cookie));
  }

  /** One request, whose redirect is not followed. */
  public Reply exchange(String method, String url, String body) {
    if (repeated == null || !method.equals("POST")) {
      return keepCookies(request(method, url, body));
    }
    List<Reply> replies = new ArrayList<>(Together.run(2, i -> request(method, url, body)));
    Reply kept = keepCookies(replies.get(1));
    if (replies.stream()
        .noneMatch(
            reply -> reply.headers().allValues("Set-Cookie").toString().contains("attempt"))) {
      replies.add(request(method, url, body));
    }
    assertThat(replies)
        .as(url)
        .map(reply -> reply.status() + reply.header("Location") + reply.body())
        .containsOnly(kept.status() + kept.header("Location") + kept.body());
    repeated.accept(URI.create(url).getPath());
    return kept;
  }

  private Reply request(String method, String url, String body) {
    Map<String, String> all = new HashMap<>(headers);
    if (!cookies.isEmpty()) {
      all.put(
          "Cookie",
          cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; ")));
    }
    String[] pairs =
        all.entrySet().stream()
            .flatMap(pair -> Stream.of(pair.getKey(), pair.getValue()))
            .toArray(String[]::new);
    return Http.send(method, nextNode().direct(url), body, pairs);
  }

  private Reply keepCookies(Reply reply) {
    for (String line : reply.headers().allValues("Set-Cookie")) {
      setCookieHeaders.add(line);
      HttpCookie cookie = HttpCookie.parse(line).get(0);
      cookies.compute(
          cookie.getName(), (name, old) -> cookie.hasExpired() ? null : cookie.getValue());
    }
    return reply;
  }

  private Screen send(String method, String url, String body) {
    Reply reply = exchange(method, url, body);
    String current = url;
    for (int hops = 0; isInternalRedirect(reply); hops++) {
      assertThat(hops).as("redirects").isLessThan(5);
      current = reply.header("Location");
      reply = exchange("GET", current, null);
    }
    return new Screen(this, current, reply);
  }

  private synchronized boolean isInternalRedirect(Reply reply) {
    return reply.status() == 303 && nodes.getFirst().serves(reply.header("Location"));
  }

  private synchronized Node nextNode() {
    nodes.addLast(nodes.removeFirst());
    return nodes.getLast();
  }
}
