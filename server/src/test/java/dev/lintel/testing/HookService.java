package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Pool;
import dev.lintel.base.input.Json;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.beans.DirectFieldAccessor;

/**
 * An operator's service that is a hook of an installation until it is closed. It allows until told
 * otherwise.
 */
public final class HookService implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  public final Receiver receiver = new Receiver();

  /** Later ones are asked later. */
  public final String key = "hook-%04d".formatted(COUNT.incrementAndGet());

  public final String route = "/hooks/" + key;
  public final String secret;
  private final List<Node> nodes;
  private final Api ops;

  public HookService(String event, Node... nodes) {
    this.nodes = List.of(nodes);
    ops = Api.admin(nodes[0]);
    receiver.status = 200;
    allow("{}");
    secret =
        ops.post(
                "/hooks",
                "{'key': '%s', 'url': '%s/in-the-path', 'events': ['%s'], 'timeout': '10s'}",
                key,
                receiver.url(),
                event)
            .expect(201)
            .text("secret");
    tellNodes();
  }

  /** Here and below JSON has ' for ". */
  public HookService allow(String claims) {
    receiver.body = Api.json("{'decision': 'allow', 'claims': " + claims + "}");
    return this;
  }

  public HookService deny(String message) {
    receiver.body = Json.write(Map.of("decision", "deny", "message", message));
    return this;
  }

  public HookService fail() {
    receiver.body = "<html>A page from inside</html>";
    return this;
  }

  public HookService change(String patch) {
    ops.patch(route, patch).expect(200);
    tellNodes();
    return this;
  }

  public Receiver.Call last() {
    return receiver.calls.get(receiver.calls.size() - 1);
  }

  /**
   * Runs what causes a call, and answers that only once the first node holds no connection at all.
   */
  public <T> T holdingNoConnection(Callable<T> cause) {
    int before = receiver.calls.size();
    receiver.hang();
    FutureTask<T> result = new FutureTask<>(cause);
    new Thread(result).start();
    receiver.await(before + 1);
    Database database = nodes.get(0).application().service(Database.class);
    Pool pool = (Pool) new DirectFieldAccessor(database).getPropertyValue("pool");
    Together.eventually(
        "the pool is idle", () -> pool.getHikariPoolMXBean().getActiveConnections() == 0);
    assertThat(result).as("still waiting for the hook").isNotDone();
    receiver.answer();
    try {
      return result.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    receiver.close();
    ops.delete(route);
    tellNodes();
  }

  private void tellNodes() {
    nodes.forEach(node -> node.application().service(Changes.class).poll());
  }
}
