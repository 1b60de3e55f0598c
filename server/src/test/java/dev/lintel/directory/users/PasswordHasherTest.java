package dev.lintel.directory.users;

import static org.assertj.core.api.Assertions.assertThat;

import de.mkammerer.argon2.Argon2;
import de.mkammerer.argon2.Argon2Factory;
import dev.lintel.base.input.Problem;
import dev.lintel.keys.RootKey;
import dev.lintel.testing.Together;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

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

  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  void theFastLibraryAndTheReferenceCodeAcceptEachOthersHashes() {
    Sodium sodium = Sodium.load().orElseThrow();
    Argon2 reference = Argon2Factory.create(Argon2Factory.Argon2Types.ARGON2id);
    byte[] password = {1, 0, -2, 3};
    String theirs = reference.hash(2, 19 * 1024, 1, password);

    assertThat(sodium.hash(2, 19 * 1024, password))
        .startsWith("$argon2id$v=19$m=19456,t=2,p=1$")
        .matches(hash -> reference.verify(hash, password));
    assertThat(sodium.verify(theirs, password)).isTrue();
    assertThat(sodium.verify(theirs, new byte[] {1, 0, -2, 4})).isFalse();
  }
}
