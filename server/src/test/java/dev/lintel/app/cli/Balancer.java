package dev.lintel.app.cli;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Http;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import java.util.concurrent.atomic.AtomicInteger;

/** A load balancer: it sends each request to the next of its nodes, which a test can change. */
final class Balancer {
  private final AtomicInteger turn = new AtomicInteger();
  private volatile Node[] nodes;

  void sendTo(Node... turns) {
    nodes = turns;
    turn.set(0);
  }

  Node next() {
    return nodes[turn.getAndIncrement() % nodes.length];
  }

  App app(String clientId) {
    return next().app(clientId);
  }

  Browser browser() {
    return routed(nodes[0].browser());
  }

  /** For a browser from before the nodes were changed. */
  Browser routed(Browser browser) {
    return browser.via(nodes);
  }

  Screen routed(Screen page) {
    routed(page.browser());
    return page;
  }

  /** As the installation's admin. Not by {@link Api}, which knows one release's description. */
  Reply api(String method, String route, String body, Object... values) {
    String token = app("ops").machineToken().tokens().access();
    Node node = next();
    return Http.send(
        method,
        node.direct(node.issuer() + "/api/v1" + route),
        body == null ? null : Api.json(body, values),
        "Content-Type",
        "application/json",
        "Authorization",
        "Bearer " + token);
  }

  Reply get(String route) {
    return api("GET", route, null).expect(200);
  }
}
