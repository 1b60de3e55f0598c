package dev.lintel.authn.sessions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Fixture;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SessionTest extends ServerTest {
  @Test
  void aSessionLastsFourteenIdleDays() {
    signIn();

    for (int i = 0; i < 2; i++) {
      clock.advance(Duration.ofDays(14).minusSeconds(1));
      assertThat(isSignedIn()).isTrue();
    }
    clock.advance(Duration.ofDays(14));
    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void cookiesAreHiddenFromScriptsAndOtherSites() {
    signIn();

    assertThat(browser.setCookieHeaders)
        .hasSize(3)
        .allSatisfy(
            cookie ->
                assertThat(cookie).contains("HttpOnly", "SameSite=Lax").startsWith("lintel_"));
  }

  @Test
  void signingInAgainReplacesTheCookieAndKeepsTheGrants() {
    User user = node.user();
    Tokens tokens = shop.tokens(shop.open(browser).signIn(user));
    Map<String, String> before = Map.copyOf(browser.cookies);

    shop.open(browser, "prompt", "login").signIn(user);

    assertThat(shop.isActive(tokens.access())).isTrue();
    browser.cookies.putAll(before);
    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void anotherPersonInTheSameBrowserEndsTheFirstOnesSession() {
    Tokens first = signIn();

    Tokens second = signIn("prompt", "login");

    assertThat(second.idClaims().get("sid")).isNotEqualTo(first.idClaims().get("sid"));
    assertThat(shop.isActive(first.refresh())).isFalse();
  }

  @Test
  void aDumpOfTheDatabaseLetsNoOneIn() {
    User user = node.user();
    shop.open(browser).signIn("typed-my-password-here", "x");
    Screen result = shop.open(browser).signIn(user);
    Tokens tokens = shop.tokens(result);
    List<String> secrets = new ArrayList<>(browser.cookies.values());
    Collections.addAll(
        secrets,
        user.password(),
        Fixture.SECRET,
        result.result().get("code"),
        "typed-my-password-here");
    Collections.addAll(secrets, tokens.access(), tokens.refresh(), tokens.id());

    String dump = database.dump();

    assertThat(dump).contains(user.email());
    for (String secret : secrets) {
      assertThat(dump).doesNotContain(secret, HexFormat.of().formatHex(secret.getBytes(UTF_8)));
    }
  }
}
