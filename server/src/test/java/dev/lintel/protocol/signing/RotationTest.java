package dev.lintel.protocol.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.Algorithm;
import dev.lintel.standins.Ports;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.MovableClock;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The tests share one installation, whose clock only ever moves forward. */
@Tag("slow")
class RotationTest {
  private static final int METRICS_PORT = Ports.next();
  private static final Installation installation =
      new Installation().with("LINTEL_MANAGEMENT_PORT", "" + METRICS_PORT);
  private static final Keys here = new Keys(installation.start());
  private static final Keys there =
      new Keys(installation.with("LINTEL_MANAGEMENT_PORT", "").start());
  private static final MovableClock clock = installation.clock;

  private final App shop = here.node().app("shop");
  private final Browser browser = here.node().browser();

  /** Leaves a signing key that is 40 days old, its successor, and nothing else alive. */
  @BeforeEach
  void settle() {
    here.upkeep();
    clock.advance(Duration.ofDays(90));
    here.upkeep();
    clock.advance(Duration.ofDays(40));
    here.upkeep();
    there.follow();
  }

  @AfterAll
  static void stop() {
    installation.close();
  }

  @Test
  void aRotationByHandWaitsUntilCachesCanHaveTheKeyAndSaysWhen() {
    JWKSet cached = here.published();
    String before = here.machineToken();

    Reply first = here.rotate("{}");
    assertThat(first.status()).isEqualTo(200);
    String second = here.machineToken();
    assertThat(Keys.kid(second)).isNotEqualTo(Keys.kid(before));
    assertThat(Keys.verifies(cached, second)).isTrue();
    assertThat(here.node().app("api").isActive(before)).isTrue();

    clock.advanceSeconds(100);
    Reply waiting = here.rotate("{\"algorithm\": \"RS256\"}");
    assertThat(waiting.status()).isEqualTo(202);
    assertThat(waiting.json().get("items"))
        .isEqualTo(
            List.of(
                Map.of(
                    "algorithm",
                    "RS256",
                    "withdrawn",
                    List.of(),
                    "rotated",
                    false,
                    "kid",
                    Keys.kid(second),
                    "rotates_at",
                    clock.instant().plusSeconds(500).toString())));
    clock.advanceSeconds(499);
    here.upkeep();
    assertThat(Keys.kid(here.machineToken())).isEqualTo(Keys.kid(second));
    clock.advanceSeconds(1);
    Together.eventually(
        "it has rotated by itself",
        () ->
            !List.of(Keys.kid(before), Keys.kid(second)).contains(Keys.kid(there.machineToken())));

    assertThat(lastRotations(4))
        .containsExactlyInAnyOrder(
            "RS256 client requested",
            "ES256 client requested",
            "PS256 client requested",
            "RS256 client requested");
  }

  @Test
  void aReplacedKeyIsPublishedForADayAndKeptForThirtyAndItsHintsWorkOn() {
    Tokens tokens = shop.tokens(shop.open(browser).signIn(here.node().user()));
    here.rotate("{}");

    clock.advance(Duration.ofDays(1).minusSeconds(1));
    here.upkeep();
    assertThat(Keys.verifies(here.published(), tokens.id())).isTrue();
    clock.advanceSeconds(1);
    here.upkeep();
    assertThat(Keys.verifies(here.published(), tokens.id())).isFalse();
    for (int days : List.of(12, 13, 3)) {
      clock.advance(Duration.ofDays(days));
      assertThat(shop.open(browser, "prompt", "none", "id_token_hint", tokens.id()).result())
          .containsKey("code");
    }
    here.upkeep();
    assertThat(here.states(Algorithm.RS256).get(2)).isEqualTo("gone disabled");
    clock.advance(Duration.ofDays(1));
    here.upkeep();
    assertThat(here.states(Algorithm.RS256).get(2)).isEqualTo("gone destroyed");

    assertThat(shop.logout(browser, "id_token_hint", tokens.id()).title())
        .isEqualTo("You are signed out");
  }

  @Test
  void aLifetimeThatWasShortenedStillKeepsTheKeyPublished() {
    String client =
        "clients: [{client_id: lasting, client_secret: '${SECRET}', grant_types: [client_credentials], access_token_ttl: %s}]";
    here.node().apply(client.formatted("5d"));
    String token = here.node().app("lasting").machineToken().tokens().access();
    Together.eventually(
        "upkeep has seen the lifetime",
        () ->
            installation.database.count(
                    "signing_keys where state = 'signing' and longest_token_seconds = 432000")
                == 3);
    here.node().apply(client.formatted("5m"));
    there.follow();

    here.rotate("{}");
    clock.advance(Duration.ofDays(5).minusSeconds(1));
    here.upkeep();

    assertThat(here.node().app("lasting").isActive(token)).isTrue();
    assertThat(Keys.verifies(here.published(), token)).isTrue();
  }

  @Test
  void anEmergencyEndsTheKeysTokensEverywhereButSignsNoOneOut() {
    here.rotate("{}");
    JWKSet cached = here.published();
    Tokens tokens = shop.tokens(shop.open(browser).signIn(here.node().user()));
    App api = there.node().app("api");
    Together.eventually("the other node accepts it", () -> api.isActive(tokens.access()));

    assertThat(here.rotate("{\"now\": true}").body())
        .contains("\"withdrawn\":[\"" + Keys.kid(tokens.access()) + "\"],\"rotated\":true");

    assertThat(here.node().app("api").isActive(tokens.access())).isFalse();
    Together.eventually("the other node follows", () -> !api.isActive(tokens.access()));
    assertThat(Keys.verifies(there.published(), tokens.access())).isFalse();
    assertThat(shop.userInfo(tokens.access()).status()).isEqualTo(401);
    Tokens refreshed = there.node().app("shop").refresh(tokens.refresh()).tokens();
    assertThat(Keys.verifies(cached, refreshed.access()))
        .as("the next key was known already")
        .isTrue();
    assertThat(shop.open(browser, "prompt", "none").result()).containsKey("code");
    assertThat(here.states(Algorithm.RS256))
        .startsWith("published usable", "signing usable", "gone destroyed", "retiring usable");
    assertThat(lastRotations(3))
        .containsExactly(
            "PS256 client emergency", "ES256 client emergency", "RS256 client emergency");
  }

  @Test
  void aHintFromAWithdrawnKeyEndsNoSessionUnasked() {
    Tokens tokens = shop.tokens(shop.open(browser).signIn(here.node().user()));
    String[] logout = {
      "id_token_hint", tokens.id(), "post_logout_redirect_uri", "https://client.example/bye"
    };
    here.rotate("{\"now\": true}");

    assertThat(shop.logout(here.node().browser(), logout).title())
        .isEqualTo("You could not be signed out");
    assertThat(shop.isActive(tokens.refresh())).isTrue();

    assertThat(shop.logout(browser, logout).choose("decision", "allow").location())
        .isEqualTo("https://client.example/bye");
    assertThat(shop.isActive(tokens.refresh())).isFalse();
  }

  @Test
  void everyKeyCanBeWithdrawn() {
    String ofRetiringKey = here.machineToken();
    here.rotate("{}");
    List<JWK> before = here.published().getKeys();

    assertThat(here.rotate("{\"now\": true, \"all\": true}").status()).isEqualTo(200);

    assertThat(here.published().getKeys()).hasSize(6).doesNotContainAnyElementsOf(before);
    assertThat(here.node().app("api").isActive(ofRetiringKey)).isFalse();
    assertThat(Keys.verifies(here.published(), here.machineToken())).isTrue();
  }

  @Test
  void emergenciesOnBothNodesAtOnceLeaveOneSigningKeyAndOneSuccessor() {
    String before = Keys.kid(here.machineToken());
    var order = new Rotations.Order(List.of(Algorithm.values()), true, false);

    Together.run(
        4,
        i ->
            (i % 2 == 0 ? here : there)
                .node()
                .application()
                .service(Rotations.class)
                .rotate(order, Actor.OPERATOR));
    here.upkeep();

    assertThat(here.published().getKeys())
        .hasSize(6)
        .extracting(JWK::getKeyID)
        .doesNotContain(before);
    assertThat(here.states(Algorithm.ES256))
        .startsWith("published usable", "signing usable", "gone destroyed");
  }

  @Test
  void theSigningKeysAgeIsAMetricOnItsOwnPort() {
    assertThat(Http.send("GET", "http://127.0.0.1:" + METRICS_PORT + "/metrics", null).body())
        .contains("lintel_signing_key_age_seconds{algorithm=\"RS256\"} 3456000.0")
        .contains("lintel_signing_key_usable{algorithm=\"ES256\"} 1.0");
    assertThat(here.node().get("/metrics").status()).isEqualTo(404);
  }

  private static List<String> lastRotations(int count) {
    return installation.database.column(
        """
        select concat_ws(' ', details ->> 'algorithm', actor_type, details ->> 'reason') from audit_events
        where action = 'key.rotated' order by id desc limit ?
        """,
        count);
  }
}
