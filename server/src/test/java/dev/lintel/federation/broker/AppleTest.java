package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.testing.Api;
import dev.lintel.testing.AppleStandIn;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Http;
import dev.lintel.testing.PemKey;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AppleTest extends UpstreamTest {
  @AutoClose private final AppleStandIn apple = new AppleStandIn(clock);
  private final String callback = node.issuer() + "/upstream/" + key + "/callback";

  @BeforeEach
  void addProvider() throws Exception {
    node.apply(apple.manifest(key, PemKey.p256(), ""));
  }

  private Map<String, String> form(Browser from, String email, String... changes) {
    return apple.form(
        leave(
                from,
                Http.with(Map.of("scope", "openid email profile"), changes).entrySet().stream()
                    .flatMap(pair -> Stream.of(pair.getKey(), pair.getValue()))
                    .toArray(String[]::new))
            .destination(),
        key,
        email);
  }

  /** Another site's POST brings no cookies, and the redirect that follows does. */
  private Screen post(Browser from, Map<String, String> form) {
    Reply posted = node.browser().exchange("POST", callback, Http.encode(form)).expect(303);
    assertThat(posted.header("Location")).doesNotContain("Apfel", "appleid");
    return from.open(posted.header("Location"));
  }

  @Test
  void theNameComesOnceAndStays() {
    String relay = key + "@privaterelay.appleid.com";
    Tokens first = shop.tokens(post(browser, form(browser, relay)));
    clock.advance(Duration.ofDays(200));
    Browser later = node.browser();
    Tokens second =
        shop.tokens(
            post(later, form(later, relay, "prompt", "login", "login_hint", "x", "max_age", "60")));

    assertThat(second.userId()).isEqualTo(first.userId());
    assertThat(shop.userInfo(second.access()).json())
        .containsEntry("name", "Zoë Apfel")
        .containsEntry("email", relay)
        .containsEntry("email_verified", true);
  }

  @Test
  void theUnsignedPartGivesNoAddressAndAnotherMailboxIsNotProved() {
    Map<String, String> form = form(browser, key + "@example.org");
    form.put(
        "user", Api.json("{'email': 'chosen@icloud.com', 'sub': 'x', 'name': {'firstName': {}}}"));

    assertThat(shop.userInfo(shop.tokens(post(browser, form)).access()).json())
        .containsEntry("email", key + "@example.org")
        .containsEntry("email_verified", false);
  }

  @Test
  void aPostCountsOnceAndOnlyInTheBrowserThatLeft() {
    Map<String, String> form = form(browser, key + "@example.org");
    form.put("user", "not JSON");

    assertThat(post(node.browser(), form).reply().status()).isEqualTo(400);
    assertThat(post(browser, form).result()).containsKey("code");
    assertThat(post(browser, form).reply().status()).isEqualTo(400);
    node.browser().exchange("POST", callback, "state=a&user=" + "x".repeat(9000)).expect(400);
  }

  @Test
  void cancellingLeadsBack() {
    String state = form(browser, key + "@example.org").get("state");

    assertSetBack(
        post(browser, Map.of("state", state, "error", "user_cancelled_authorize")),
        "was cancelled");
  }

  @Test
  void whatAppleWouldRefuseIsRefusedWhenItIsSaved() {
    assertThatThrownBy(
            () -> node.apply(apple.manifest(key, PemKey.p256(), "scope: openid profile")))
        .hasMessageContaining("name, email");
    assertThatThrownBy(() -> node.apply(apple.manifest(key, PemKey.rsa(), "")))
        .hasMessageContaining(".p8");
  }
}
