package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Tests against an installation of their own, whose sign-in page has providers on it. */
public abstract class UpstreamTest {
  protected static final Mailbox mailbox = new Mailbox().start();
  private static final Installation SHARED =
      mailbox.configure(new Installation()).with("LINTEL_TENANT_FOUNDING", "true");
  private static final AtomicInteger COUNT = new AtomicInteger();

  protected static final Node node = SHARED.start();
  protected static final TestDatabase database = SHARED.database;
  protected static final MovableClock clock = SHARED.clock;
  protected static final OpenIdStandIn upstream = new OpenIdStandIn(clock);

  /** For this test's provider, which therefore has nothing cached. */
  protected final String key = "idp-" + COUNT.incrementAndGet();

  protected final App shop = node.app("shop");
  protected final Browser browser = node.browser();

  @BeforeEach
  final void reset() {
    clock.reset();
    upstream.fault = OpenIdStandIn.Fault.NONE;
    upstream.userInfo = Map.of();
    upstream.userInfoStatus = 200;
    upstream.clientKey = null;
    upstream.discoverable = true;
    upstream.assertionAudience = null;
  }

  @AfterEach
  final void removeProvider() {
    clock.reset();
    assertThat(Api.admin(node).delete("/providers/" + key).status()).isIn(204, 404);
  }

  /** On the way to this test's provider, in a new browser. */
  protected final Screen leave(String... changes) {
    return leave(node.browser(), changes);
  }

  protected final Screen leave(Browser from, String... changes) {
    return shop.open(
        from, Stream.concat(Stream.of("provider", key), Stream.of(changes)).toArray(String[]::new));
  }

  /** Signs in from a sign-in page by a mailed code. */
  protected static Screen byCode(Screen page, String address) {
    return page.follow("code by mail")
        .submit("email", address)
        .submit("code", mailbox.next(address, "Your code").code());
  }

  protected static Screen account(Browser from, String route) {
    return from.open(node.issuer() + "/account" + route);
  }

  /** The sign-in page again, with the message and the other methods. */
  protected static void assertSetBack(Screen screen, String message) {
    assertThat(screen.alert()).as(screen.text() + " " + screen.location()).contains(message);
    assertThat(screen.html().select("input[name=password]")).hasSize(1);
  }
}
