package dev.lintel.testing;

import dev.lintel.app.cli.Application;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.keys.MasterKey;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.standins.Ports;
import dev.lintel.ui.home.Playground;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One Lintel: a database, a master key, a clock, and as many nodes as a test starts. */
public final class Installation implements AutoCloseable {
  public final TestDatabase database;
  public final MovableClock clock = new MovableClock();
  public final Map<String, String> variables = new HashMap<>();

  private final int firstPort = Ports.next();
  private final List<Node> nodes = new ArrayList<>();

  public Installation() {
    this(TestDatabase.migrated());
  }

  /** For tests of what happens before the tables exist, or of who creates them. */
  public static Installation withEmptyDatabase() {
    return new Installation(new TestDatabase());
  }

  public Installation(TestDatabase database) {
    this.database = database;
    variables.put("LINTEL_ISSUER", "http://localhost:" + firstPort);
    variables.put("LINTEL_HOST", "127.0.0.1");
    variables.put("LINTEL_DATABASE_URL", database.url("runtime"));
    variables.put("LINTEL_DATABASE_OWNER_URL", database.url("owner"));
    variables.put("LINTEL_MASTER_KEY", MasterKey.generate());
    // Lets each test browser have an address of its own.
    variables.put("LINTEL_TRUSTED_PROXIES", "127.0.0.1");
    variables.put("LINTEL_TENANT_PRIVATE_NETWORKS", "127.0.0.0/8 ::1");
    variables.put("LINTEL_PRIVATE_NETWORKS", "127.0.0.0/8 ::1");
  }

  public Installation with(String name, String value) {
    variables.put(name, value);
    return this;
  }

  public String issuer() {
    return variables.get("LINTEL_ISSUER");
  }

  /** The first node listens where the issuer points, and has the playground. */
  public Node start() {
    boolean first;
    synchronized (nodes) {
      first = nodes.isEmpty();
    }
    return start(first ? firstPort : Ports.next(), first);
  }

  public Node start(int port, boolean withPlayground) {
    Settings settings = new Settings(variables).with(Setting.PORT, Integer.toString(port));
    Playground playground = new Playground(settings.get(Setting.ISSUER), Map.of());
    Manifest fixture =
        Manifest.parse("fixture", Fixture.manifest(), Map.of("SECRET", Fixture.SECRET));
    Application application =
        withPlayground
            ? Application.serve(
                settings, clock, List.of(fixture, playground.manifest()), playground)
            : Application.serve(settings, clock, List.of(fixture), null);
    Node node = new Node(issuer(), port, application);
    FrequentJobs.started(node);
    synchronized (nodes) {
      nodes.add(node);
    }
    return node;
  }

  @Override
  public void close() {
    nodes.forEach(FrequentJobs::stopped);
    nodes.forEach(node -> node.application().close());
  }
}
