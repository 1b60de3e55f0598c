package dev.lintel.protocol.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.Algorithm;
import dev.lintel.standins.kms.Fault;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.TestKms;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessException;
import tools.jackson.databind.JsonNode;

/** Every signature is a call to Cloud KMS, here a stand-in. */
@Tag("slow")
class KmsModeTest {
  private static final TestKms kms = new TestKms();
  private static final Installation installation = kms.configure(new Installation(), "kms");
  private static final Keys keys = new Keys(installation.start());
  private static final Node node = keys.node();

  private final App app = node.app("elliptic");

  @BeforeEach
  void settle() {
    kms.service.heal();
    kms.service.holdGeneration(false);
    installation.clock.advance(Duration.ofMinutes(11));
    keys.upkeep();
  }

  /** Whatever a test did, every version in KMS is one that the database knows. */
  @AfterEach
  void thereIsNoOrphan() {
    settle();
    assertThat(
            installation.database.column(
                "select handle from signing_keys where algorithm = 'ES256'"))
        .containsExactlyInAnyOrderElementsOf(kms.service.versions(kms.es256).keySet());
    assertThat(keys.states(Algorithm.ES256))
        .startsWith("published usable")
        .containsOnlyOnce("signing usable");
  }

  @AfterAll
  static void stop() {
    installation.close();
    kms.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"UNAVAILABLE", "QUOTA", "CORRUPT_RESPONSE"})
  void whileKmsFailsNothingIsSpent(Fault fault) {
    Browser browser = node.browser();
    Tokens tokens = app.tokens(app.open(browser).signIn(node.user()));
    kms.service.inject("*", fault, Integer.MAX_VALUE);
    Screen code = app.open(browser);

    assertThat(
            List.of(
                app.redeem(code),
                app.refresh(tokens.refresh()),
                node.app("machine").machineToken()))
        .allSatisfy(
            reply -> {
              assertThat(reply.status()).isEqualTo(503);
              assertThat(reply.error()).isEqualTo("temporarily_unavailable");
              assertThat(reply.header("Retry-After")).isNotNull();
            });
    assertThat(Keys.verifies(keys.published(), tokens.access())).isTrue();
    assertThat(app.isActive(tokens.access())).isTrue();

    kms.service.heal();
    installation.clock.advanceSeconds(30);
    assertThat(app.redeem(code).error()).isNull();
    assertThat(app.refresh(tokens.refresh()).error()).isNull();
  }

  @Test
  void aKmsThatHangsCannotTakeEveryThread() {
    int before = kms.service.calls("AsymmetricSign");
    kms.service.inject("AsymmetricSign", Fault.HANG, Integer.MAX_VALUE);

    var flood =
        CompletableFuture.supplyAsync(
            () -> Together.run(150, i -> node.app("machine").machineToken().status()));
    Together.eventually(
        "signatures hang", () -> kms.service.calls("AsymmetricSign") - before >= 48);

    assertThat(keys.published().getKeys()).isNotEmpty();
    assertThat(flood.join()).containsOnly(503);
    assertThat(kms.service.calls("AsymmetricSign") - before)
        .as("three tries for each of few requests")
        .isLessThan(3 * 110);
  }

  @Test
  void theOldKeySignsWhileTheNextIsPendingAndOnlyOneIsMade() {
    int versions = kms.service.versions(kms.es256).size();
    kms.service.holdGeneration(true);
    keys.rotate("{\"algorithm\": \"ES256\"}");
    String signing = Keys.kid(app.signIn(node.user()).access());

    assertThat(keys.rotate("{\"algorithm\": \"ES256\"}").status()).isEqualTo(202);
    installation.clock.advance(Duration.ofHours(1));
    keys.upkeep();

    assertThat(keys.states(Algorithm.ES256)).startsWith("creating usable", "signing usable");
    assertThat(Keys.kid(app.signIn(node.user()).access())).isEqualTo(signing);
    assertThat(kms.service.versions(kms.es256)).hasSize(versions + 1);
    settle();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"CreateCryptoKeyVersion", "UpdateCryptoKeyVersion", "DestroyCryptoKeyVersion"})
  void aStepWhoseAnswerIsLostIsResumed(String rpc) {
    String withdrawn = signingVersion();
    kms.service.inject(rpc, Fault.ANSWER_LOST, 1);

    assertThat(keys.rotate("{\"now\": true, \"algorithm\": \"ES256\"}").status()).isEqualTo(200);
    keys.upkeep();

    assertThat(kms.service.versions(kms.es256))
        .containsEntry(withdrawn, CryptoKeyVersionState.DESTROY_SCHEDULED);
  }

  @ParameterizedTest // KMS has done its part, and the node dies before the row is written
  @ValueSource(
      strings = {"state <> 'creating'", "state <> 'published'", "private_part <> 'destroyed'"})
  void aStepThatIsCutShortIsResumed(String allowed) {
    var order = new Rotations.Order(List.of(Algorithm.ES256), true, false);
    installation.database.update(
        "alter table signing_keys add constraint crash check (" + allowed + ") not valid");
    try {
      assertThatThrownBy(
              () -> {
                node.application().service(Rotations.class).rotate(order, Actor.OPERATOR);
                keys.upkeep();
              })
          .isInstanceOf(DataAccessException.class);
    } finally {
      installation.database.update("alter table signing_keys drop constraint crash");
    }

    assertThat(app.signIn(node.user()).access()).isNotNull();
  }

  @Test
  void whenNewVersionsKeepFailingThePausesBetweenThemGrow() {
    int before = kms.service.versions(kms.es256).size();
    kms.service.holdGeneration(true);
    keys.rotate("{\"algorithm\": \"ES256\"}");

    failNewVersions(30);

    // Two at once, and then after 1, 2, 4 and 8 minutes.
    assertThat(kms.service.versions(kms.es256)).hasSize(before + 6);

    // Only a key that gets to sign ends the series, and other tests count on that.
    settle();
    keys.rotate("{\"algorithm\": \"ES256\"}");
  }

  @Test
  void anEmergencyDoesNotWaitForThatPause() {
    String withdrawn = signingVersion();
    kms.service.holdGeneration(true);
    keys.rotate("{\"algorithm\": \"ES256\"}");
    failNewVersions(20);
    kms.service.holdGeneration(false);

    keys.rotate("{\"now\": true, \"algorithm\": \"ES256\"}");
    keys.upkeep();

    assertThat(keys.states(Algorithm.ES256)).startsWith("published usable", "signing usable");
    assertThat(signingVersion()).isNotEqualTo(withdrawn);
    assertThat(app.signIn(node.user()).access()).isNotNull();
  }

  @Test
  void whileNoKeySignsThePauseStaysAtEightMinutes() {
    int before = kms.service.versions(kms.es256).size();
    kms.service.holdGeneration(true);
    keys.rotate("{\"now\": true, \"all\": true, \"algorithm\": \"ES256\"}");
    installation.clock.advanceSeconds(1);

    failNewVersions(40);

    // As above, and then after 8 minutes three times more.
    assertThat(kms.service.versions(kms.es256)).hasSize(before + 9);
  }

  @Test
  void withEveryKeyWithdrawnTokensWaitForANewOne() {
    Tokens tokens = app.signIn(node.user());
    kms.service.holdGeneration(true);

    assertThat(keys.rotate("{\"now\": true, \"all\": true, \"algorithm\": \"ES256\"}").status())
        .isEqualTo(202);

    assertThat(app.refresh(tokens.refresh()).status()).isEqualTo(503);
    kms.service.holdGeneration(false);
    Together.eventually("a new key signs", () -> app.refresh(tokens.refresh()).status() == 200);
  }

  @Test
  void aNextKeyThatWasDisabledIsReplacedAndNeverSigns() {
    String signing = signingVersion();
    String next =
        installation
            .database
            .column(
                "select handle from signing_keys where algorithm = 'ES256' and state = 'published'")
            .get(0);
    kms.service.setState(next, CryptoKeyVersionState.DISABLED);

    assertThat(keys.rotate("{\"algorithm\": \"ES256\"}").status()).isEqualTo(202);
    keys.upkeep();
    assertThat(signingVersion()).isEqualTo(signing);

    settle();
    assertThat(signingVersion()).isNotIn(signing, next);
  }

  @Test
  void aSigningKeyThatWasDestroyedRaisesTheAlarmUntilItIsReplaced() {
    KeyHealth health = node.application().service(KeyHealth.class);
    PrometheusMeterRegistry metrics = node.application().service(PrometheusMeterRegistry.class);
    // As when the key is removed from Terraform.
    kms.service
        .versions(kms.es256)
        .keySet()
        .forEach(name -> kms.service.setState(name, CryptoKeyVersionState.DESTROY_SCHEDULED));

    health.check();
    keys.upkeep();
    assertThat(metrics.scrape())
        .contains("usable{algorithm=\"ES256\"} 0.0", "usable{algorithm=\"RS256\"} 1.0");
    assertThat(Api.admin(node).get("/attention").each("kind")).containsOnlyOnce("key_unusable");

    keys.rotate("{\"now\": true, \"algorithm\": \"ES256\"}");
    health.check();
    assertThat(metrics.scrape()).contains("usable{algorithm=\"ES256\"} 1.0");
    assertThat(app.signIn(node.user()).access()).isNotNull();
  }

  @Test
  void aKeyCountsAsDestroyedOnlyWhenKmsHasDestroyedIt() {
    String version = signingVersion();
    String kid = withdraw();

    assertThat(shown(kid).path("private_key").asString()).isEqualTo("destruction_scheduled");
    assertThat(Instant.parse(shown(kid).path("destroy_at").asString()))
        .isEqualTo(kms.service.destroyTime(version));
    assertThat(destructionEvents(kid)).containsExactly("key.destruction_scheduled");
    User admin = User.fresh();
    node.apply(admin.manifest("platform_role: admin"));
    assertThat(node.browser().open(node.issuer() + "/admin/keys").signIn(admin).text())
        .contains("can restore it until then", "Destruction due");

    kms.service.advance(Duration.ofDays(29));
    followDestructions();
    assertThat(destructionEvents(kid)).containsExactly("key.destruction_scheduled");

    kms.service.advance(Duration.ofDays(1));
    kms.service.inject("*", Fault.UNAVAILABLE, Integer.MAX_VALUE);
    followDestructions();
    kms.service.heal();
    installation.clock.advanceSeconds(30);
    assertThat(shown(kid).path("private_key").asString()).isEqualTo("destruction_scheduled");

    followDestructions();
    assertThat(shown(kid).path("private_key").asString()).isEqualTo("destroyed");
    assertThat(shown(kid).path("destroy_at").isString()).isFalse();
    assertThat(destructionEvents(kid))
        .containsExactly("key.destruction_scheduled", "key.destroyed");
  }

  @Test
  void aVersionThatSomeoneRestoresIsScheduledAgain() {
    String version = signingVersion();
    String kid = withdraw();
    kms.service.advance(Duration.ofDays(10));
    kms.service.setState(version, CryptoKeyVersionState.ENABLED);

    followDestructions();

    assertThat(kms.service.versions(kms.es256))
        .containsEntry(version, CryptoKeyVersionState.DESTROY_SCHEDULED);
    assertThat(Instant.parse(shown(kid).path("destroy_at").asString()))
        .isEqualTo(kms.service.destroyTime(version));
    assertThat(destructionEvents(kid))
        .containsExactly("key.destruction_scheduled", "key.destruction_scheduled");
  }

  @ParameterizedTest
  @CsvSource({"DESTROY_SCHEDULED, destruction_scheduled, 2", "DESTROYED, destroyed, 1"})
  void whatRelease1CalledDestroyedIsLookedUp(CryptoKeyVersionState state, String told, int events) {
    String version = signingVersion();
    String kid = withdraw();
    installation.database.update(
        "delete from key_destructions where key_id = (select id from signing_keys where handle = ?)",
        version);
    kms.service.setState(version, state);
    assertThat(shown(kid).path("private_key").asString()).isEqualTo("destruction_scheduled");

    followDestructions();

    assertThat(shown(kid).path("private_key").asString()).isEqualTo(told);
    assertThat(destructionEvents(kid)).hasSize(events).doesNotContain("key.destroyed");
  }

  private static String withdraw() {
    Reply reply = keys.rotate("{\"now\": true, \"algorithm\": \"ES256\"}");
    return Json.MAPPER.readTree(reply.body()).at("/items/0/withdrawn/0").asString();
  }

  private static JsonNode shown(String kid) {
    return Json.MAPPER
        .readTree(Api.admin(node).get("/keys").body())
        .path("items")
        .valueStream()
        .filter(key -> key.path("kid").asString("").equals(kid))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> destructionEvents(String kid) {
    return installation.database.column(
        "select action from audit_events where resource_id = ? and action like 'key.destr%' order by id",
        kid);
  }

  /** As the hourly job of two nodes would. */
  private static void followDestructions() {
    Together.run(
        2,
        i -> {
          node.application().service(KeyDestructions.class).follow();
          return i;
        });
  }

  private static void failNewVersions(int minutes) {
    for (int minute = 0; minute < minutes; minute++) {
      for (int i = 0; i < 2; i++) {
        kms.service
            .versions(kms.es256)
            .forEach(
                (name, state) -> {
                  if (state == CryptoKeyVersionState.PENDING_GENERATION) {
                    kms.service.setState(name, CryptoKeyVersionState.GENERATION_FAILED);
                  }
                });
        keys.upkeep();
      }
      installation.clock.advance(Duration.ofMinutes(1));
    }
  }

  private static String signingVersion() {
    return installation
        .database
        .column("select handle from signing_keys where algorithm = 'ES256' and state = 'signing'")
        .get(0);
  }
}
