package dev.lintel.federation.gematik;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.FederationKey.Purpose;
import dev.lintel.standins.federation.Federation;
import dev.lintel.standins.federation.Switch;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The master here knows only the keys that the test has registered, as gematik does. */
@Tag("slow")
class EarlyRotationTest extends UpstreamTest {
  @AutoClose private static Federation federation;

  private UUID account;

  @BeforeAll
  static void startFederation() throws IOException {
    federation = new Federation(clock, 0);
  }

  @BeforeEach
  void enrol() {
    federation.reset();
    federation.switches().add(Switch.NO_FIRST_401);
    Insurers.add(node, federation, key, "");
    tellGematik();
    account = shop.tokens(Insurers.signIn(leaving(), "erika")).userId();
    clock.advance(Duration.ofDays(3));
  }

  private RelyingParty.Enrolment enrolment() {
    return node.application().service(RelyingParty.class).enrolment(key).orElseThrow();
  }

  private void tellGematik() {
    JWKSet keys = enrolment().statementKeys();
    Insurers.register(node, federation, key, () -> keys);
  }

  private void rotate(boolean now, Purpose... purposes) {
    node.application()
        .service(FederationKeys.class)
        .rotate(enrolment().provider(), EnumSet.copyOf(List.of(purposes)), now, Actor.OPERATOR);
  }

  private Screen leaving() {
    return leave().choose("insurer", federation.insurers().get(0).issuer());
  }

  private void assertSignsIn() {
    Screen leaving = leaving();
    assertThat(leaving.alert()).as("%s", federation.refusals()).isEmpty();
    assertThat(shop.tokens(Insurers.signIn(leaving, "erika")).userId()).isEqualTo(account);
  }

  private List<String> stored() {
    return database.column("select kid from federation_keys where provider = ?", key);
  }

  private List<String> recorded(String action) {
    return database.column(
        "select resource_id from audit_events where action = ? and actor_type = ? and details->>'provider' = ?",
        "federation_key." + action,
        Actor.OPERATOR.type(),
        key);
  }

  private String statement() {
    return node.get("/upstream/" + key + "/.well-known/openid-federation").body();
  }

  @Test
  void signInsGoOnWhileTheKeysAreReplacedEarlyAndRepeatingItAddsNone() {
    List<String> old = stored();

    rotate(false, Purpose.values());
    rotate(false, Purpose.values());

    assertThat(recorded("published")).hasSize(3).doesNotContainAnyElementsOf(old);
    assertThat(stored()).hasSize(6);
    assertSignsIn();
    tellGematik();
    for (int days : new int[] {2, 27, 1, 2}) {
      clock.advance(Duration.ofDays(days));
      assertSignsIn();
    }
    assertThat(Tokens.part(statement(), 1).toString())
        .contains(recorded("published"))
        .doesNotContain(old);
  }

  @Test
  void inAnEmergencyEveryKeyGoesAtOnceAndGematikMustBeTold() {
    rotate(false, Purpose.values());
    List<String> old = stored();

    rotate(true, Purpose.values());

    assertThat(recorded("destroyed")).containsExactlyInAnyOrderElementsOf(old);
    assertThat(stored()).hasSize(3).doesNotContainAnyElementsOf(old);
    assertThat(Tokens.part(statement(), 1).toString()).doesNotContain(old);
    assertSetBack(leaving(), "not be confirmed");
    tellGematik();
    assertSignsIn();
  }

  @Test
  void theOtherTwoKeysAreReplacedWithoutGematik() {
    Object signer = Tokens.part(statement(), 0).get("kid");

    rotate(true, Purpose.TLS, Purpose.DECRYPTION);

    assertThat(recorded("destroyed")).hasSize(2);
    assertThat(Tokens.part(statement(), 0)).containsEntry("kid", signer);
    assertSignsIn();
  }
}
