package dev.lintel.standins.kms;

import static com.google.api.gax.rpc.StatusCode.Code.FAILED_PRECONDITION;
import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DISABLED;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.kms.v1.DecryptRequest;
import com.google.cloud.kms.v1.DecryptResponse;
import com.google.cloud.kms.v1.EncryptRequest;
import com.google.cloud.kms.v1.EncryptResponse;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.google.protobuf.ByteString;
import com.google.protobuf.Int64Value;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EncryptionTest extends WithClient {
  @Test
  void decryptsOnlyWithTheSameKeyAndAdditionalData() {
    String key = symmetricKey("key", ProtectionLevel.SOFTWARE);
    var encrypt =
        EncryptRequest.newBuilder()
            .setName(key)
            .setPlaintext(DATA)
            .setPlaintextCrc32C(DATA_CRC)
            .setAdditionalAuthenticatedData(DATA)
            .setAdditionalAuthenticatedDataCrc32C(DATA_CRC)
            .build();
    EncryptResponse sealed = client.encrypt(encrypt);
    assertThat(sealed.getVerifiedPlaintextCrc32C()).isTrue();
    assertThat(sealed.getVerifiedAdditionalAuthenticatedDataCrc32C()).isTrue();
    var decrypt =
        DecryptRequest.newBuilder()
            .setName(key)
            .setCiphertext(sealed.getCiphertext())
            .setCiphertextCrc32C(sealed.getCiphertextCrc32C())
            .setAdditionalAuthenticatedData(DATA)
            .build();
    DecryptResponse opened = client.decrypt(decrypt);
    assertThat(opened.getPlaintext()).isEqualTo(DATA);
    assertThat(opened.getPlaintextCrc32C()).isEqualTo(DATA_CRC);
    assertThat(opened.getUsedPrimary()).isTrue();

    Int64Value wrong = Int64Value.of(1);
    for (var request :
        List.of(
            encrypt.toBuilder().setPlaintextCrc32C(wrong),
            encrypt.toBuilder().setAdditionalAuthenticatedDataCrc32C(wrong))) {
      refused(INVALID_ARGUMENT, () -> client.encrypt(request.build()));
    }
    for (var request :
        List.of(
            decrypt.toBuilder().setName(symmetricKey("other", ProtectionLevel.SOFTWARE)),
            decrypt.toBuilder().setName(sealed.getName()),
            decrypt.toBuilder().clearAdditionalAuthenticatedData(),
            decrypt.toBuilder().setCiphertextCrc32C(wrong),
            decrypt.toBuilder().setAdditionalAuthenticatedDataCrc32C(wrong),
            decrypt.toBuilder()
                .clearCiphertextCrc32C()
                .setCiphertext(sealed.getCiphertext().substring(0, 10)))) {
      refused(INVALID_ARGUMENT, () -> client.decrypt(request.build()));
    }
  }

  @Test
  void anEarlierVersionDecryptsWhileItIsEnabled() {
    String key = symmetricKey("key", ProtectionLevel.SOFTWARE);
    ByteString old = client.encrypt(key, DATA).getCiphertext();
    kms.rotate(key);
    assertThat(client.getCryptoKey(key).getPrimary().getName()).isEqualTo(version(key, 2));
    assertThat(client.encrypt(key, DATA).getName()).isEqualTo(version(key, 2));
    assertThat(client.decrypt(key, old).getUsedPrimary()).isFalse();
    kms.setState(version(key, 1), DISABLED);
    refused(FAILED_PRECONDITION, () -> client.decrypt(key, old));
    refused(FAILED_PRECONDITION, () -> client.encrypt(version(key, 1), DATA));
  }

  @Test
  void limitsSizeAndPurpose() {
    Map.of(ProtectionLevel.SOFTWARE, 65_536, ProtectionLevel.HSM, 8_192)
        .forEach(
            (level, limit) -> {
              String key = symmetricKey(level.name(), level);
              assertThat(client.encrypt(key, zeros(limit)).getVerifiedPlaintextCrc32C()).isFalse();
              refused(INVALID_ARGUMENT, () -> client.encrypt(key, zeros(limit + 1)));
              refused(INVALID_ARGUMENT, () -> client.encrypt(key, zeros(0)));
            });
    String signing = signingKey();
    refused(FAILED_PRECONDITION, () -> client.encrypt(signing, DATA));
    refused(FAILED_PRECONDITION, () -> client.decrypt(signing, DATA));
  }
}
