package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Screen;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A provider's sign-in without an {@code auth_time} is not fresh. */
class AuthTimeTest extends UpstreamTest {
  private static final String CONFIRM = "Confirm that it is you";

  private final User user = node.user();

  @BeforeEach
  void provider() {
    node.apply(upstream.manifest(key, "oidc", "authoritative_domains: [example.com]"));
  }

  @Test
  void pagesAndApiAskForAnotherProof() {
    Api me =
        new Api(
            node, shop.tokens(arrive(leave(browser, "scope", "openid lintel:account"))).access());

    assertThat(me.get("/me/export").outcome()).isEqualTo("401 insufficient_user_authentication");
    assertThat(shop.open(browser, "scope", "openid lintel:account", "max_age", "600").text())
        .contains("did not say when");
    assertThat(shop.open(browser, "acr_values", "2").html().select("#seed")).isEmpty();
    Screen asked = account(browser, "/password");
    assertThat(asked.title()).isEqualTo(CONFIRM);
    assertThat(asked.choices("provider")).isEmpty();
    assertThat(byCode(asked, user.email()).title()).isEqualTo("Choose a new password");
  }

  @Test
  void aProviderThatGivesTheTimeConfirmsButOnlyForTheSameAccount() {
    upstream.signIn(
        leave(browser),
        "sub",
        key,
        "email",
        user.email(),
        "email_verified",
        true,
        "auth_time",
        clock.instant().getEpochSecond() - 3600);
    long accounts = database.count("users");

    Screen refused =
        upstream.signIn(
            account(browser, "/data").press(key), "auth_time", clock.instant().getEpochSecond());

    assertThat(refused.alert()).contains("does not belong to the account");
    assertThat(database.count("users")).isEqualTo(accounts);
    assertThat(
            upstream
                .signIn(
                    refused.press(key), "sub", key, "auth_time", clock.instant().getEpochSecond())
                .title())
        .isEqualTo("Export or delete");
  }

  @Test
  void anAccountWithNoOtherWayInAsksTheProviderAnew() {
    upstream.signIn(leave(browser), "sub", "bare-" + key);

    Screen page = upstream.signIn(account(browser, "/data").press(key), "sub", "bare-" + key);

    assertThat(upstream.lastRequest).containsEntry("prompt", "login").containsKey("max_age");
    assertThat(page.title()).isEqualTo("Export or delete");
    assertThat(account(browser, "/password").text()).contains("needs an email address");
  }

  private Screen arrive(Screen leaving) {
    return upstream.signIn(leaving, "sub", key, "email", user.email(), "email_verified", true);
  }

  @Test
  void anAppThatAsksForAFreshSignInDoesNotSendThePersonRoundForEver() {
    arrive(leave(browser));

    Screen asked = shop.open(browser, "scope", "openid lintel:account", "max_age", "600");

    assertThat(arrive(asked.press(key)).result()).containsKey("code");
  }
}
