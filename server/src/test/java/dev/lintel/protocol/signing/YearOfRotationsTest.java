package dev.lintel.protocol.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.keys.Algorithm;
import dev.lintel.testing.Installation;
import dev.lintel.testing.MovableClock;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class YearOfRotationsTest {
  private static final String CLIENTS =
      """
      clients:
        - &long {client_id: long, client_secret: "${SECRET}", grant_types: [client_credentials], access_token_ttl: 3d}
        - {<<: *long, client_id: curve, access_token_ttl: 15m, access_token_signed_response_alg: ES256}
      """;

  private final Installation installation = new Installation();
  private final MovableClock clock = installation.clock;
  private final List<Keys> nodes =
      List.of(new Keys(installation.start()), new Keys(installation.start()));
  private final Random random = new Random(90);
  private final List<String> valid = new ArrayList<>();
  private final Set<String> signedWith = new HashSet<>();

  /** Keeps the key set for its whole cache time, and does not look again for an unknown key. */
  private final class Verifier {
    private final Duration cacheTime;
    private JWKSet keys;
    private Instant fetched = Instant.MIN;

    /** Each token with the key that has verified it: that need not be computed again. */
    private final Set<String> verified = new HashSet<>();

    Verifier(Duration cacheTime) {
      this.cacheTime = cacheTime;
    }

    void acceptsAllValidTokens() {
      if (clock.instant().isAfter(fetched.plus(cacheTime))) {
        keys = anyNode().published();
        fetched = clock.instant();
      }
      assertThat(valid).as("at " + clock.instant()).allMatch(this::accepts);
    }

    private boolean accepts(String token) {
      String pair = token + " " + keys.getKeyByKeyId(Keys.kid(token));
      return verified.contains(pair) || (Keys.verifies(keys, token) && verified.add(pair));
    }
  }

  @AfterEach
  void stop() {
    installation.close();
  }

  @Test
  void noVerifierEverNoticesARotation() {
    nodes.get(0).node().apply(CLIENTS);
    Verifier usual = new Verifier(Duration.ofMinutes(5));
    Verifier lazy = new Verifier(Duration.ofDays(1));
    Instant start = clock.instant();

    while (clock.instant().isBefore(start.plus(Duration.ofDays(366)))) {
      Instant due = nodes.get(0).of(Algorithm.RS256).get(1).rotatesAt();
      Instant since = nodes.get(0).of(Algorithm.RS256).get(1).signingSince();
      // Minutes around a rotation, hours while its old key retires, and days in between.
      long toGo = Duration.between(clock.instant(), due).toMinutes();
      long gone = Duration.between(since, clock.instant()).toMinutes();
      long minutes = toGo <= 20 || gone < 20 ? 2 : Math.min(toGo - 20, gone < 6000 ? 360 : 7200);
      step(Duration.ofMinutes(minutes), usual, lazy);
    }
    assertThat(signedWith).hasSize(2 * 5);
    assertThat(nodes.get(0).states(Algorithm.RS256))
        .containsExactly(
            "published usable",
            "signing usable",
            "gone disabled",
            "gone destroyed",
            "gone destroyed",
            "gone destroyed");
    assertThat(installation.database.count("audit_events where action = 'key.rotated'"))
        .isEqualTo(3 * 4);
    assertThat(installation.database.count("signing_keys where handle is not null"))
        .isEqualTo(3 * 3);

    // An impatient administrator, who rotates as often as Lintel lets them.
    for (int minute = 0; minute < 35; minute++) {
      anyNode().rotate("{}");
      step(Duration.ofMinutes(1), usual);
    }
    assertThat(signedWith).hasSize(2 * 9);
  }

  private void step(Duration time, Verifier... verifiers) {
    nodes.forEach(Keys::follow);
    clock.advance(time);
    // Both try at once, or one does and the other has not heard of it yet.
    int first = random.nextInt(2);
    Together.run(
        1 + random.nextInt(2),
        i -> {
          nodes.get((first + i) % 2).upkeep();
          return i;
        });
    valid.removeIf(
        token -> (int) Tokens.part(token, 1).get("exp") <= clock.instant().getEpochSecond());
    for (String client : List.of("machine", "long", "curve")) {
      String token = anyNode().node().app(client).machineToken().tokens().access();
      valid.add(token);
      signedWith.add(Keys.kid(token));
    }
    Stream.of(verifiers).forEach(Verifier::acceptsAllValidTokens);
  }

  private Keys anyNode() {
    return nodes.get(random.nextInt(2));
  }
}
