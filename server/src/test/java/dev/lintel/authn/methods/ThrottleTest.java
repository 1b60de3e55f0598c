package dev.lintel.authn.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Browser;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThrottleTest extends ServerTest {
  private final User user = node.user();

  /** From a new browser at a new address, on either node. */
  private Screen attempt(String name, String password) {
    return shop.open(node.browser().via(node, otherNode, otherNode)).signIn(name, password);
  }

  private void fail(String name, int times) {
    for (int i = 0; i < times; i++) {
      attempt(i % 2 == 0 ? name : " " + name.toUpperCase(Locale.ROOT), "wrong");
    }
  }

  private boolean getsIn(Screen result) {
    return result.location() != null;
  }

  @Test
  void fiveFailuresPauseTheNameForAMinute() {
    fail(user.email(), 5);

    Screen paused = attempt(user.email(), user.password());
    assertThat(paused.reply().status()).isEqualTo(429);
    assertThat(paused.reply().header("Retry-After")).isEqualTo("60");
    assertThat(paused.alert()).endsWith("Try again in a minute.");
    clock.advanceSeconds(59);
    assertThat(getsIn(attempt(user.email(), user.password()))).isFalse();
    clock.advanceSeconds(1);
    assertThat(getsIn(attempt(user.email(), user.password()))).isTrue();
  }

  @Test
  void thePauseGrowsToFifteenMinutesWhetherOrNotTheAccountExists() {
    for (String name : List.of(user.email(), "no-" + user.email())) {
      fail(name, 4);
      List<Long> pauses = new ArrayList<>();
      for (int i = 0; i < 7; i++) {
        long seconds = Long.parseLong(attempt(name, "wrong").reply().header("Retry-After"));
        pauses.add(seconds / 60);
        // A try during the pause is not a failure, and does not lengthen it.
        attempt(name, "wrong");
        clock.advanceSeconds(seconds);
      }
      assertThat(pauses).containsExactly(1L, 2L, 4L, 8L, 15L, 15L, 15L);
    }
  }

  @Test
  void aSuccessOrAQuietDayStartsTheCountAgain() {
    fail(user.email(), 4);
    assertThat(getsIn(attempt(user.email(), user.password()))).isTrue();
    fail(user.email(), 4);
    clock.advance(Duration.ofDays(1));
    fail(user.email(), 4);

    assertThat(getsIn(attempt(user.email(), user.password()))).isTrue();
  }

  @Test
  void parallelGuessesGetFiveAnswers() {
    UUID id = shop.signIn(user).userId();

    Together.run(20, i -> attempt(user.email(), "guess " + i));

    assertThat(
            database.count(
                "audit_events where action = 'signin.failed' and resource_id = ?", id.toString()))
        .isEqualTo(5);
  }

  @Test
  void parallelRightPasswordsAllGetIn() {
    assertThat(Together.run(12, i -> getsIn(attempt(user.email(), user.password()))))
        .containsOnly(true);
  }

  @Test
  void aStrangerCannotKeepSomeoneOutOfAKnownBrowser() {
    shop.logout(browser, "id_token_hint", shop.tokens(shop.open(browser).signIn(user)).id());
    Browser knownToAnother = node.browser();
    shop.open(knownToAnother).signIn(node.user());

    fail(user.email(), 5);

    assertThat(getsIn(shop.open(browser).signIn(user))).isTrue();
    assertThat(getsIn(shop.open(knownToAnother, "prompt", "login").signIn(user))).isFalse();
    assertThat(getsIn(attempt(user.email(), user.password()))).isFalse();
  }

  @Test
  void aKnownBrowserHasALimitOfItsOwn() {
    shop.open(browser).signIn(user);
    Screen form = shop.open(browser, "prompt", "login");

    IntStream.range(0, 5).forEach(i -> form.signIn(user.email(), "wrong"));

    assertThat(form.signIn(user).reply().status()).isEqualTo(429);
    assertThat(getsIn(attempt(user.email(), user.password()))).isTrue();
  }

  @Test
  void oneAddressGetsAHundredFailuresInTenMinutes() {
    // One subscriber's /64, behind an entry of their own that no proxy vouches for.
    IntFunction<Browser> from =
        i ->
            node.browser()
                .header("X-Forwarded-For", "198.51.100.%d, 2001:db8:ffff:1::%x".formatted(i, i));
    Browser known = from.apply(200);
    shop.open(known).signIn(user);
    Together.run(
        3,
        thread -> {
          IntStream.range(thread * 33, thread * 33 + 33)
              .forEach(i -> shop.open(from.apply(i)).signIn("spray" + i, "wrong"));
          return thread;
        });
    assertThat(getsIn(shop.open(from.apply(201)).signIn(user))).as("99 failures").isTrue();
    clock.advance(Duration.ofMinutes(4));
    shop.open(from.apply(202)).signIn("spray", "wrong");

    assertThat(shop.open(from.apply(203)).signIn(user).alert()).endsWith("Try again in 6 minutes.");
    assertThat(getsIn(attempt(user.email(), user.password()))).as("another address").isTrue();
    assertThat(getsIn(shop.open(known, "prompt", "login").signIn(user)))
        .as("known browser")
        .isTrue();
    clock.advance(Duration.ofMinutes(6));
    assertThat(getsIn(shop.open(from.apply(204)).signIn(user))).isTrue();
  }
}
