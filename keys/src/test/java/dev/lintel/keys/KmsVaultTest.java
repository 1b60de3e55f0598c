package dev.lintel.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSObject;
import dev.lintel.keys.KeyVault.Condition;
import dev.lintel.standins.kms.Fault;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class KmsVaultTest extends WithKms {
  private String key;
  private KmsVault vault;
  private String first;

  @BeforeEach
  void makeKey() {
    key = signingKey(Algorithm.ES256, ProtectionLevel.HSM);
    vault = new KmsVault(Algorithm.ES256, kms, key);
    first = vault.create(Set.of());
  }

  private JWSObject sign() throws JOSEException {
    return Signatures.sign(Algorithm.ES256, vault.signer(first));
  }

  @Test
  void shortValuesInADerSignatureArePadded() throws Exception {
    service.shortSignatures(true);

    for (int i = 0; i < 6; i++) {
      JWSObject token = sign();
      assertThat(token.getSignature().decode()).hasSize(64);
      assertThat(Signatures.verifies(token, vault.publicKey(first))).isTrue();
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "UNAVAILABLE",
        "QUOTA",
        "HANG",
        "CORRUPT_RESPONSE",
        "CHECKSUM_IGNORED",
        "WRONG_NAME"
      })
  void aSignatureIsTriedThreeTimesAndNoMore(Fault fault) throws Exception {
    service.inject("AsymmetricSign", fault, 4);

    assertThatThrownBy(this::sign)
        .cause()
        .isInstanceOf(KeyUnavailableException.class)
        .hasMessageContaining(first);
    assertThat(service.calls("AsymmetricSign")).isEqualTo(3);
    assertThat(Signatures.verifies(sign(), vault.publicKey(first))).isTrue();
    assertThat(service.calls("AsymmetricSign")).isEqualTo(5);
  }

  @Test
  void whatWillNotPassIsNotTriedAgain() {
    service.inject("AsymmetricSign", Fault.DENIED, 1);
    assertThatThrownBy(this::sign).hasMessageContaining("PERMISSION_DENIED");

    service.setState(first, CryptoKeyVersionState.DISABLED);
    assertThatThrownBy(this::sign).hasMessageContaining("FAILED_PRECONDITION");

    assertThat(service.calls("AsymmetricSign")).isEqualTo(2);
    assertThat(vault.condition(first)).isEqualTo(Condition.UNUSABLE);
  }

  @ParameterizedTest
  @EnumSource(names = {"CORRUPT_RESPONSE", "WRONG_NAME"})
  void aDamagedPublicKeyIsNeverPublished(Fault fault) {
    service.inject("GetPublicKey", fault, 3);

    assertThatThrownBy(() -> vault.publicKey(first)).hasMessageContaining("integrity check");
  }

  @Test
  void aVersionWhoseMakingWasNotHeardOfIsUsedAndNotMadeAgain() {
    service.holdGeneration(true);
    Set<String> known = new HashSet<>(Set.of(first));
    // Past ten, where the order of the names is no longer that of their numbers.
    while (known.size() < 11) {
      known.add(vault.create(known));
    }
    service.inject("CreateCryptoKeyVersion", Fault.ANSWER_LOST, 1);
    assertThatThrownBy(() -> vault.create(known)).isInstanceOf(KeyUnavailableException.class);

    String resumed = vault.create(known);

    assertThat(resumed).endsWith("/12").isEqualTo(vault.create(known));
    assertThat(service.versions(key)).hasSize(12);
    assertThat(vault.condition(resumed)).isEqualTo(Condition.PENDING);
    assertThatThrownBy(() -> vault.destroy(resumed)).hasMessageContaining("still generating");
  }

  @Test
  void aDisabledVersionIsNotTakenForANewOne() {
    service.setState(first, CryptoKeyVersionState.DISABLED);

    assertThat(vault.create(Set.of())).endsWith("/2");
  }

  @Test
  void aVersionIsDisabledFirstAndDestroyedWhateverHappenedToItMeanwhile() {
    service.inject("DestroyCryptoKeyVersion", Fault.UNAVAILABLE, 1);
    assertThatThrownBy(() -> vault.destroy(first)).isInstanceOf(KeyUnavailableException.class);
    assertThat(service.versions(key)).containsEntry(first, CryptoKeyVersionState.DISABLED);

    service.inject("DestroyCryptoKeyVersion", Fault.ANSWER_LOST, 1);
    assertThatThrownBy(() -> vault.destroy(first)).isInstanceOf(KeyUnavailableException.class);
    assertThat(vault.destroy(first)).contains(service.destroyTime(first));
    assertThat(service.versions(key)).containsEntry(first, CryptoKeyVersionState.DESTROY_SCHEDULED);

    service.advance(Duration.ofDays(30));
    assertThat(vault.destroy(first)).isEmpty();
    assertThat(vault.destroy(key + "/cryptoKeyVersions/99")).isEmpty();
    assertThat(service.calls("DestroyCryptoKeyVersion")).isEqualTo(2);
  }

  @Test
  void nodesThatDestroyAVersionAtOnceAllSucceed() {
    ExecutorService nodes = Executors.newFixedThreadPool(6);

    Stream.generate(() -> CompletableFuture.runAsync(() -> vault.destroy(first), nodes))
        .limit(6)
        .toList()
        .forEach(CompletableFuture::join);

    nodes.shutdown();
    assertThat(service.versions(key)).containsEntry(first, CryptoKeyVersionState.DESTROY_SCHEDULED);
  }

  @Test
  void aKeyOfTheWrongKindIsRefusedBeforeAVersionIsMade() {
    String wrong =
        service.createKey(
            "p384", CryptoKeyVersionAlgorithm.EC_SIGN_P384_SHA384, ProtectionLevel.SOFTWARE);

    assertThatThrownBy(() -> new KmsVault(Algorithm.ES256, kms, wrong).create(Set.of()))
        .hasMessageContaining("is a key for EC_SIGN_P384_SHA384, but ES256 needs");
    assertThat(service.versions(wrong)).hasSize(1);
  }

  @Test
  void theRootKeyUnwrapsAfterKmsRotatesItsKeyButNotWithAnother() {
    String wrapping = wrappingKey("root");
    RootKey root = RootKey.generate();
    byte[] wrapped = new KmsWrapper(kms, wrapping).wrap(root).bytes();

    service.rotate(wrapping);

    assertThat(new KmsWrapper(kms, wrapping).unwrap(wrapped).orElseThrow().isSameAs(root)).isTrue();
    assertThatThrownBy(() -> new KmsWrapper(kms, wrappingKey("other")).unwrap(wrapped))
        .hasMessageContaining("INVALID_ARGUMENT");
  }

  @ParameterizedTest
  @CsvSource({
    "Encrypt, CORRUPT_RESPONSE",
    "Encrypt, CHECKSUM_IGNORED",
    "Decrypt, CORRUPT_RESPONSE"
  })
  void aDamagedRootKeyIsNeverUsed(String rpc, Fault fault) {
    KmsWrapper wrapper = new KmsWrapper(kms, wrappingKey("root"));
    service.inject(rpc, fault, 3);

    assertThatThrownBy(() -> wrapper.unwrap(wrapper.wrap(RootKey.generate()).bytes()))
        .hasMessageContaining("integrity check");
  }
}
