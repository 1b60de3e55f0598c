package dev.lintel.protocol.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.app.cli.Application;
import dev.lintel.base.config.Settings;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.RootKey;
import dev.lintel.standins.kms.Fault;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Screen;
import dev.lintel.testing.TestKms;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.DirectFieldAccessor;

/** One installation, and one person in it, through every mode. */
@Tag("slow")
class KeyMoveTest {
  private final TestKms kms = new TestKms();
  private final Installation installation = kms.configure(new Installation(), "local");
  private final Node running = installation.start();
  private final User user = running.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);
  private final Browser browser = running.browser();
  private final List<String> masterKeys = new ArrayList<>();
  private Tokens tokens;

  @AfterEach
  void stop() {
    installation.close();
    kms.close();
  }

  @Test
  void noOneIsSignedOutOrLockedOut() {
    App shop = running.app("shop");
    tokens =
        shop.tokens(
            shop.open(browser, "tenant", "south", "scope", "openid offline_access").signIn(user));

    moveTo("local");
    assertThatThrownBy(() -> startWith("LINTEL_MASTER_KEY", masterKeys.get(0)))
        .hasMessageContaining("is not the one");

    Node wrapped = moveTo("kms-wrapped");
    int calls = kms.service.calls("*");
    kms.service.inject("*", Fault.UNAVAILABLE, Integer.MAX_VALUE);
    assertThat(new Keys(wrapped).rotate("{\"now\": true}").status()).isEqualTo(200);
    tokens = wrapped.app("shop").refresh(tokens.refresh()).tokens();
    assertThat(kms.service.calls("*")).as("kms-wrapped needs KMS only to start").isEqualTo(calls);
    assertThatThrownBy(installation::start)
        .hasStackTraceContaining(
            "Cloud KMS did not decrypt with " + kms.wrapping + ": UNAVAILABLE");
    kms.service.heal();

    Node inKms = moveTo("kms");
    assertThat(signsInKms(inKms)).isTrue();
    assertThat(signsInKms(running)).as("a node that was never restarted follows").isTrue();

    Node local = moveTo("local");
    assertThat(signsInKms(local)).isFalse();
    installation.clock.advance(Duration.ofDays(30));
    new Keys(local).upkeep();
    assertThat(kms.service.versions(kms.rs256).values())
        .containsOnly(CryptoKeyVersionState.DESTROY_SCHEDULED);
  }

  @Test
  void aMoveThatCannotWorkChangesNothing() {
    String master = installation.variables.get("LINTEL_MASTER_KEY");
    List<String> before = installation.database.column("select root_key::text from root_key");

    kms.configure(installation, "local");
    assertThatThrownBy(this::move).hasMessageContaining("Set LINTEL_OLD_MASTER_KEY");
    kms.configure(installation, "kms").with("LINTEL_OLD_MASTER_KEY", master);
    assertThatThrownBy(installation::start)
        .hasMessageContainingAll("held as local", "say kms (", "lintel keys move");
    kms.service.inject("Decrypt", Fault.DENIED, 1);
    assertThatThrownBy(this::move).hasMessageContaining("PERMISSION_DENIED");
    installation.with("LINTEL_KMS_ES256_KEY", kms.rs256);
    assertThatThrownBy(this::move).hasMessageContaining("but ES256 needs");
    installation.with("LINTEL_KMS_ES256_KEY", "");
    assertThatThrownBy(this::move).hasMessageContaining("LINTEL_KMS_ES256_KEY must be set");
    installation.with("LINTEL_KEY_MODE", "local");
    assertThatThrownBy(this::move)
        .hasMessageContaining("LINTEL_KMS_WRAPPING_KEY is set, but LINTEL_KEY_MODE is local");

    assertThat(installation.database.column("select root_key::text from root_key"))
        .isEqualTo(before);
  }

  @Test
  void aNodeThatMayNotSignInKmsGoesOnWithItsLocalKey() {
    String master = installation.variables.get("LINTEL_MASTER_KEY");
    Keys keys = new Keys(running);
    String kid = Keys.kid(keys.machineToken());
    kms.service.inject("AsymmetricSign", Fault.DENIED, Integer.MAX_VALUE);
    kms.configure(installation, "kms").with("LINTEL_OLD_MASTER_KEY", master);
    move();

    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(keys::upkeep).hasMessageContaining("PERMISSION_DENIED");
      installation.clock.advance(Duration.ofHours(1));
    }

    keys.follow();
    assertThat(Keys.kid(keys.machineToken())).isEqualTo(kid);
  }

  /** Moves, starts a node with the new settings, and checks that everything carries on. */
  private Node moveTo(String mode) {
    String old = installation.variables.getOrDefault("LINTEL_MASTER_KEY", "");
    masterKeys.add(old);
    JWKSet cached = new Keys(running).published();
    kms.configure(installation, mode).with("LINTEL_OLD_MASTER_KEY", old);
    move();
    Node node = installation.with("LINTEL_OLD_MASTER_KEY", "").start();
    App shop = node.app("shop");
    Keys keys = new Keys(node);

    keys.upkeep();
    assertThat(shop.isActive(tokens.access())).isTrue();
    assertThat(Keys.verifies(cached, keys.machineToken())).as("no new key signs yet").isTrue();
    cached = keys.published();
    installation.clock.advance(Duration.ofMinutes(10));
    keys.upkeep();
    new Keys(running).follow();

    tokens = shop.refresh(tokens.refresh()).tokens();
    assertThat(Keys.verifies(cached, tokens.access())).isTrue();
    assertThat(shop.open(browser.via(node), "prompt", "none").result()).containsKey("code");
    for (App app : List.of(shop, node.app("elliptic"))) {
      Screen result =
          app.open(node.browser())
              .signIn(user)
              .choose("tenant", "north")
              .choose("profile", "staff");
      assertThat(Keys.verifies(keys.published(), app.tokens(result).id())).isTrue();
    }
    aDumpHoldsNoKeyOrSecret(node);
    return node;
  }

  private void move() {
    try (Application command =
        Application.forCommand(
            new Settings(installation.variables), installation.clock, Application.Task.MOVE_KEYS)) {
      command.service(KeyMove.class).move(Actor.OPERATOR);
    }
  }

  private void startWith(String name, String value) {
    Application.forCommand(
            new Settings(Http.with(installation.variables, name, value)),
            installation.clock,
            Application.Task.READ)
        .close();
  }

  /** Many tokens, because the nodes' own trial signatures are counted too. */
  private boolean signsInKms(Node node) {
    int before = kms.service.calls("AsymmetricSign");
    IntStream.range(0, 30).forEach(i -> new Keys(node).machineToken());
    return kms.service.calls("AsymmetricSign") - before >= 30;
  }

  private void aDumpHoldsNoKeyOrSecret(Node node) {
    String dump = installation.database.dump();
    List<byte[]> blobs = blobs(dump);
    byte[] root = secretOf(node.application().service(RootKey.class));

    assertThat(dump)
        .contains("kty")
        .doesNotContain("PRIVATE KEY", "\"d\"", user.password(), Fixture.SECRET, tokens.refresh());
    assertThat(masterKeys).noneMatch(key -> !key.isEmpty() && dump.contains(key));
    assertThat(blobs).hasSizeGreaterThan(10).noneMatch(KeyMoveTest::hasPrivateKey);
    assertThat(blobs)
        .noneMatch(blob -> HexFormat.of().formatHex(blob).contains(HexFormat.of().formatHex(root)));
    assertThat(blobs("x " + Base64.getEncoder().encodeToString(aPrivateKey())))
        .as("the search can find one")
        .anyMatch(KeyMoveTest::hasPrivateKey);
  }

  /** Everything in the text that reads as hex or base64, decoded. */
  private static List<byte[]> blobs(String text) {
    Stream<byte[]> hex =
        Pattern.compile("(?:[0-9a-f]{2}){32,}+")
            .matcher(text)
            .results()
            .map(found -> HexFormat.of().parseHex(found.group()));
    Stream<byte[]> base64 =
        Pattern.compile("[\\w+/-]{43,}")
            .matcher(text)
            .results()
            .map(found -> found.group().replace('-', '+').replace('_', '/'))
            .map(run -> Base64.getDecoder().decode(run.length() % 4 == 1 ? run.substring(1) : run));
    return Stream.concat(hex, base64).toList();
  }

  /** PKCS #8 begins with version 0 and then the algorithm's identifier. */
  private static boolean hasPrivateKey(byte[] blob) {
    return HexFormat.of()
        .formatHex(blob)
        .matches(".*020100(300d06092a864886f70d010101|30..06072a8648ce3d0201).*");
  }

  private static byte[] secretOf(RootKey root) {
    return (byte[]) new DirectFieldAccessor(root).getPropertyValue("secret");
  }

  private static byte[] aPrivateKey() {
    try {
      return KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}
