package dev.lintel.testing;

import org.junit.jupiter.api.AfterEach;

/** Tests against the shared installation: two nodes on one database. Each brings its own people. */
public abstract class ServerTest {
  protected static final Mailbox mailbox = new Mailbox().start();

  private static final Installation SHARED =
      mailbox
          .configure(new Installation())
          // Some tests move the clock by months, which must not change the keys under later ones.
          .with("LINTEL_KEY_ROTATION", "3650d")
          .with("LINTEL_REGISTRATION", "open")
          .with("LINTEL_TENANT_FOUNDING", "true")
          .with("LINTEL_CLIENT_REGISTRATION", "open")
          .with("LINTEL_CLIENT_REGISTRATION_TOKEN", Fixture.SECRET)
          .with("LINTEL_CLIENT_REGISTRATION_AUDIENCE", "https://mcp.example/mcp")
          .with("LINTEL_BOUNCE_TOKEN", Fixture.SECRET);

  protected static final Node node = SHARED.start();
  protected static final Node otherNode = SHARED.start();
  protected static final TestDatabase database = SHARED.database;
  protected static final MovableClock clock = SHARED.clock;

  protected final App shop = node.app("shop");
  protected final App blog = node.app("blog");
  protected final App publicApp = node.app("public");
  protected final App api = node.app("api");
  protected final Browser browser = node.browser();

  /** Here, because a test's fields are set before any {@code @BeforeEach}, and some sign in. */
  protected ServerTest() {
    clock.reset();
  }

  /** The jobs go on between tests. */
  @AfterEach
  final void resetClock() {
    clock.reset();
  }

  /** Signs a new person in to the shop, in {@link #browser}. */
  protected final Tokens signIn(String... changes) {
    return shop.tokens(shop.open(browser, changes).signIn(node.user()));
  }

  /** Whether {@link #browser} gets a code without being shown a page. */
  protected final boolean isSignedIn() {
    return shop.open(browser, "prompt", "none").result().containsKey("code");
  }
}
