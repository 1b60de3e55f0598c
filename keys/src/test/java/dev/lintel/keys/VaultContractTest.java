package dev.lintel.keys;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.kms.v1.ProtectionLevel;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.jwk.JWK;
import dev.lintel.keys.KeyVault.Condition;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** What every way of holding keys must do. */
@ParameterizedClass
@CsvSource({
  "local, RS256, ",
  "local, ES256, ",
  "kms-wrapped, RS256, ",
  "kms-wrapped, ES256, ",
  "kms, RS256, SOFTWARE",
  "kms, RS256, HSM",
  "kms, ES256, SOFTWARE",
  "kms, ES256, HSM"
})
class VaultContractTest extends WithKms {
  private final String mode;
  private final Algorithm algorithm;
  private final ProtectionLevel level;
  private final Set<String> known = new HashSet<>();
  private RootWrapper wrapper;
  private byte[] wrappedRoot;
  private String name;

  VaultContractTest(String mode, Algorithm algorithm, ProtectionLevel level) {
    this.mode = mode;
    this.algorithm = algorithm;
    this.level = level;
  }

  @BeforeEach
  void install() {
    wrapper =
        mode.equals("local")
            ? MasterKey.parse(MasterKey.generate())
            : new KmsWrapper(kms, wrappingKey("root"));
    wrappedRoot = wrapper.wrap(RootKey.generate()).bytes();
    name = mode.equals("kms") ? signingKey(algorithm, level) : Custody.LOCAL;
  }

  /** As a node gets it that starts with nothing but what is stored. */
  private KeyVault vault() {
    return new Vaults(() -> wrapper.unwrap(wrappedRoot).orElseThrow(), Crypto.fastest(), kms)
        .named(name, algorithm);
  }

  private String readyKey() {
    String handle = vault().create(known);
    known.add(handle);
    assertThat(
            Stream.generate(() -> vault().condition(handle))
                .limit(5)
                .dropWhile(Condition.PENDING::equals)
                .findFirst())
        .hasValue(Condition.READY);
    return handle;
  }

  @Test
  void aKeyThatOneNodeMadeSignsOnAnotherAndOnlyItsOwnPublicKeyVerifies() throws Exception {
    String first = readyKey();
    String second = readyKey();

    JWSObject token = Signatures.sign(algorithm, vault().signer(second));

    JWK published = vault().publicKey(second);
    assertThat(Signatures.verifies(token, published)).isTrue();
    assertThat(Signatures.verifies(token, vault().publicKey(first))).isFalse();
    assertThat(published.isPrivate()).isFalse();
    assertThat(published.getKeyID()).isEqualTo(published.computeThumbprint().toString());
    assertThat(Algorithm.of(published)).isEqualTo(algorithm);
  }

  @Test
  void retiringAKeyCanBeRepeatedAndLeavesTheOthers() throws Exception {
    String retired = readyKey();
    String kept = readyKey();

    for (int i = 0; i < 2; i++) {
      vault().disable(retired);
    }
    for (int i = 0; i < 2; i++) {
      vault().destroy(retired);
      vault().disable(retired);
    }

    assertThat(
            Signatures.verifies(
                Signatures.sign(algorithm, vault().signer(kept)), vault().publicKey(kept)))
        .isTrue();
    assertThat(readyKey()).isNotIn(retired, kept);
  }

  @Test
  void onlyTheKmsModeCallsKmsToSignAndThenOnce() throws Exception {
    JWSSigner signer = vault().signer(readyKey());
    int before = service.calls("*");

    for (int i = 0; i < 5; i++) {
      Signatures.sign(algorithm, signer);
    }

    assertThat(service.calls("*") - before).isEqualTo(mode.equals("kms") ? 5 : 0);
  }
}
