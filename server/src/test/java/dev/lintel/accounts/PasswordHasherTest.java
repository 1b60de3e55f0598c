package dev.lintel.accounts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.keys.RootKey;
import dev.lintel.platform.Problem;
import dev.lintel.testing.Together;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class PasswordHasherTest {
  private final PasswordHasher hasher = new PasswordHasher(RootKey.generate());

  @Test // so an unknown name takes as long as a known one
  void theDecoyHasTheCostAndFormOfARealHash() {
    String real = hasher.hash("a password");
    UnaryOperator<String> form =
        hash -> hash.replaceAll("\\$[A-Za-z0-9+/]{22}\\$[A-Za-z0-9+/]{43}$", "");

    assertThat(form.apply(PasswordHasher.DECOY)).isEqualTo(form.apply(real)).isNotEqualTo(real);
    assertThat(hasher.matches(PasswordHasher.DECOY, "a password")).isFalse();
  }

  @Test
  void aHashMatchesOnlyUnderItsOwnPepper() {
    String hash = hasher.hash("a password");

    assertThat(hasher.matches(hash, "a password")).isTrue();
    assertThat(new PasswordHasher(RootKey.generate()).matches(hash, "a password")).isFalse();
  }

  @Test
  void aFullQueueRefusesAtOnce() {
    HashQueue queue = new HashQueue();
    CompletableFuture<Integer> refused = new CompletableFuture<>();

    List<Integer> statuses =
        Together.run(
            100,
            i -> {
              try {
                return queue.run(() -> refused.join() == 503 ? 200 : 0);
              } catch (Problem problem) {
                refused.complete(problem.status());
                return problem.status();
              }
            });

    assertThat(statuses).containsOnly(200, 503);
  }
}
