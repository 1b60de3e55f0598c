package dev.lintel.authn.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Another spelling of an address buys no further tries. */
class SpellingLimitsTest extends ServerTest {
  private final User user = User.fresh();
  private final String unicode = user.username() + "@bücher.example";
  private final String ascii = user.username() + "@xn--bcher-kva.example";

  private String guess(String name) {
    return shop.open(node.browser()).signIn(name, "a wrong password").alert();
  }

  private String askForCode(String name) {
    return shop.open(node.browser()).follow("Forgot password?").submit("username", name).alert();
  }

  @Test
  void wrongPasswordsCountTogether() {
    List<String> alerts = IntStream.range(0, 11).mapToObj(i -> guess(unicode)).toList();

    assertThat(guess(ascii)).isEqualTo(alerts.get(10)).isNotEqualTo(alerts.get(0));
  }

  @Test
  void requestsForCodesCountTogether() {
    for (int i = 0; i < 5; i++) {
      assertThat(askForCode(unicode)).isEmpty();
    }

    assertThat(askForCode(ascii)).isNotEmpty();
  }
}
