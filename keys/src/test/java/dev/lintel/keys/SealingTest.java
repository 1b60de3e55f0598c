package dev.lintel.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SealingTest {
  private static final byte[] PLAIN = "plain".getBytes(UTF_8);

  private final RootKey root = RootKey.generate();

  @Test
  void aSealedValueOpensOnlyUnchangedAndForItsPurposeAndContext() {
    byte[] sealed = root.sealer("one").seal(PLAIN, "row 1");

    assertThat(root.sealer("one").open(sealed, "row 1")).hasValue(PLAIN);
    assertThat(root.sealer("one").open(sealed, "row 2")).isEmpty();
    assertThat(root.sealer("two").open(sealed, "row 1")).isEmpty();
    for (int i = 0; i < sealed.length; i++) {
      byte[] changed = sealed.clone();
      changed[i] ^= 1;
      assertThat(root.sealer("one").open(changed, "row 1")).isEmpty();
      assertThat(root.sealer("one").open(Arrays.copyOf(sealed, i), "row 1")).isEmpty();
    }
  }

  @Test // worked out with Python's hmac; stored digests depend on it never changing
  void derivationIsHkdfSha256OverThePurpose() {
    assertThat(new RootKey(new byte[32]).digester("purpose").text("value"))
        .isEqualTo("LDSm6ZEAfjjfbv5qA-ytKoYqRVwsw8dGx2Hw4ezdnvM");
  }

  @Test
  void onlyItsMasterKeyUnwrapsTheRoot() {
    String master = MasterKey.generate();
    byte[] wrapped = MasterKey.parse(master).wrap(root).bytes();
    String urlSafe = " " + master.replace('+', '-').replace('/', '_').replace("=", "") + "\n";

    assertThat(MasterKey.parse(urlSafe).unwrap(wrapped).orElseThrow().secret())
        .isEqualTo(root.secret());
    assertThat(MasterKey.parse(MasterKey.generate()).unwrap(wrapped)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c2hvcnQ=",
        "not base64!",
        "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"
      })
  void aMalformedMasterKeyIsRefusedWithoutBeingQuoted(String text) {
    assertThatThrownBy(() -> MasterKey.parse(text))
        .hasMessageContaining("32 bytes")
        .hasMessageNotContaining(text);
  }
}
