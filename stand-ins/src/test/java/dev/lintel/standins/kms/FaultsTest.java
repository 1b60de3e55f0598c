package dev.lintel.standins.kms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.api.gax.rpc.StatusCode.Code;
import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class FaultsTest extends WithClient {
  @Test
  void faultsComeInOrderAndAreCounted() {
    String key = signingKey();
    kms.inject("GetCryptoKey", Fault.QUOTA, 2);
    kms.inject("*", Fault.DENIED, 1);
    kms.inject("*", Fault.UNAVAILABLE, Integer.MAX_VALUE);
    for (Code code :
        List.of(
            Code.RESOURCE_EXHAUSTED,
            Code.RESOURCE_EXHAUSTED,
            Code.PERMISSION_DENIED,
            Code.UNAVAILABLE,
            Code.UNAVAILABLE)) {
      refused(code, () -> client.getCryptoKey(key));
    }
    kms.heal();
    client.getPublicKey(version(key, 1));
    assertThat(kms.calls("GetCryptoKey")).isEqualTo(5);
    assertThat(kms.calls("*")).isEqualTo(6);
  }

  @Test
  void aLostAnswerTakesEffectAndAHangDoesNot() throws Exception {
    String key = signingKey();
    var version = CryptoKeyVersion.getDefaultInstance();
    kms.inject("*", Fault.ANSWER_LOST, 1);
    kms.inject("*", Fault.HANG, 1);
    refused(Code.UNAVAILABLE, () -> client.createCryptoKeyVersion(key, version));
    try (var impatient = clientOn(channel, Duration.ofMillis(200))) {
      refused(Code.DEADLINE_EXCEEDED, () -> impatient.createCryptoKeyVersion(key, version));
    }
    assertThat(kms.versions(key)).hasSize(2);
  }

  @Test
  void corruptsEveryChecksummedPayload() {
    String name = version(signingKey(), 1);
    String key = symmetricKey("key", ProtectionLevel.SOFTWARE);
    ByteString intact = client.encrypt(key, DATA).getCiphertext();
    kms.inject("*", Fault.CORRUPT_RESPONSE, 4);
    client.getCryptoKey(key); // Has no checksum, so it uses up none of the four.
    var published = client.getPublicKey(name);
    assertThat(published.getPemCrc32C()).isNotEqualTo(Checksums.of(published.getPemBytes()));
    var signed = client.asymmetricSign(signing(name).build());
    assertThat(signed.getSignatureCrc32C()).isNotEqualTo(Checksums.of(signed.getSignature()));
    var sealed = client.encrypt(key, DATA);
    assertThat(sealed.getCiphertextCrc32C()).isNotEqualTo(Checksums.of(sealed.getCiphertext()));
    var opened = client.decrypt(key, intact);
    assertThat(opened.getPlaintextCrc32C()).isNotEqualTo(Checksums.of(opened.getPlaintext()));
  }

  @Test
  void altersFlagsAndNames() {
    String key = signingKey();
    var request = signing(version(key, 1)).setDigestCrc32C(Checksums.of(zeros(32))).build();
    kms.inject("AsymmetricSign", Fault.CHECKSUM_IGNORED, 1);
    kms.inject("AsymmetricSign", Fault.WRONG_NAME, 1);
    assertThat(client.asymmetricSign(request).getVerifiedDigestCrc32C()).isFalse();
    assertThat(client.asymmetricSign(request).getName()).isEqualTo(version(key, 2));
  }

  @Test
  void refusesFaultsThatCouldNeverStrike() {
    assertThatIllegalArgumentException().isThrownBy(() -> kms.inject("Sign", Fault.HANG, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> kms.inject("Decrypt", Fault.WRONG_NAME, 1));
  }
}
