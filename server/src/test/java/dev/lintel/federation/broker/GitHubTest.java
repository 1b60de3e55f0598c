package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.GitHubStandIn;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GitHubTest extends UpstreamTest {
  @AutoClose private final GitHubStandIn github = new GitHubStandIn(clock);

  @BeforeEach
  void addProvider() {
    node.apply(github.manifest(key, "github", ""));
  }

  private Screen signIn(Map<String, Object> user, Object... emails) {
    Screen leaving = leave("scope", "openid email profile", "prompt", "login", "max_age", "60");
    return leaving.browser().open(github.callbackFor(leaving, user, List.of(emails)));
  }

  private static Map<String, Object> email(String address, boolean primary, boolean verified) {
    return Map.of("email", address, "primary", primary, "verified", verified);
  }

  @Test
  void aPersonIsKnownByTheirIdAndNotByALoginThatCanChangeHands() {
    Tokens first =
        shop.tokens(
            signIn(
                Map.of(
                    "id",
                    7,
                    "login",
                    "octo",
                    "name",
                    "Mona Lisa",
                    "avatar_url",
                    "https://avatars.example/u/7"),
                email("old@example.org", false, true),
                email(key + "@example.org", true, true)));

    assertThat(shop.userInfo(first.access()).json())
        .containsEntry("name", "Mona Lisa")
        .containsEntry("picture", "https://avatars.example/u/7")
        .containsEntry("email", key + "@example.org");
    assertThat(shop.tokens(signIn(Map.of("id", 7, "login", "renamed"))).userId())
        .isEqualTo(first.userId());
    assertThat(shop.tokens(signIn(Map.of("id", 8, "login", "octo"))).userId())
        .isNotEqualTo(first.userId());
    assertSetBack(signIn(Map.of("login", "octo")), "could not be confirmed");
  }

  @Test
  void onlyAVerifiedAddressLeadsToItsAccountAndThePersonSignsInThereOnce() {
    User kim = node.user();
    UUID own = shop.signIn(kim).userId();

    Screen unverified =
        signIn(
            Map.of("id", 1, "email", kim.email(), "email_verified", true),
            email(kim.email(), true, false));
    Screen verified = signIn(Map.of("id", 2), email(kim.email(), true, true));

    assertThat(shop.tokens(unverified).userId()).isNotEqualTo(own);
    assertThat(shop.tokens(verified.signIn(kim)).userId()).isEqualTo(own);
  }

  @Test
  void withoutTheRightToReadAddressesThereIsNoneButAnOutageMakesNoBlankAccount() {
    github.userInfoStatus = 503;
    assertSetBack(signIn(Map.of("id", 3)), "cannot be reached");

    github.userInfoStatus = 403;
    assertThat(signIn(Map.of("id", 3)).result()).containsKey("code");
  }

  @Test
  void anErrorWithTheStatus200AndAnotherIssuerLeadBack() {
    assertSetBack(
        browser.open(
            github
                .callbackFor(leave(browser), Map.of("id", 4), List.of())
                .replace("iss=", "iss=x")),
        "could not be confirmed");
    Api.admin(node).patch("/providers/" + key, "{'client_secret': 'wrong'}").expect(200);
    assertSetBack(signIn(Map.of("id", 4)), "could not be confirmed");
  }
}
