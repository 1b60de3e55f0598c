package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.DecryptRequest;
import com.google.cloud.kms.v1.DecryptResponse;
import com.google.cloud.kms.v1.EncryptRequest;
import com.google.cloud.kms.v1.EncryptResponse;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.google.protobuf.ByteString;

/** The calls for keys whose purpose is ENCRYPT_DECRYPT. */
final class EncryptionCalls {
  private static final String AAD = "additional_authenticated_data";
  private static final int SOFTWARE_LIMIT_EACH = 64 * 1024;
  private static final int HSM_LIMIT_TOGETHER = 8 * 1024;

  private final KeyRing ring;

  EncryptionCalls(KeyRing ring) {
    this.ring = ring;
  }

  EncryptResponse encrypt(EncryptRequest request) {
    Version version = ring.versionOrPrimary(request.getName());
    EncryptionMaterial material = version.material(EncryptionMaterial.class);
    Version.requireEnabled(version.describe());
    ByteString plaintext = request.getPlaintext();
    ByteString aad = request.getAdditionalAuthenticatedData();
    checkSizes(version.level(), plaintext.size(), aad.size());
    Checksums.verify(request, "plaintext", plaintext);
    Checksums.verify(request, AAD, aad);
    ByteString ciphertext = material.encrypt(plaintext, aad);
    return EncryptResponse.newBuilder()
        .setName(version.name())
        .setProtectionLevel(version.level())
        .setCiphertext(ciphertext)
        .setCiphertextCrc32C(Checksums.of(ciphertext))
        .setVerifiedPlaintextCrc32C(request.hasPlaintextCrc32C())
        .setVerifiedAdditionalAuthenticatedDataCrc32C(
            request.hasAdditionalAuthenticatedDataCrc32C())
        .build();
  }

  DecryptResponse decrypt(DecryptRequest request) {
    Key key = ring.key(request.getName());
    Version primary = key.primary();
    ByteString ciphertext = request.getCiphertext();
    ByteString aad = request.getAdditionalAuthenticatedData();
    Checksums.verify(request, "ciphertext", ciphertext);
    Checksums.verify(request, AAD, aad);
    Version version =
        key.versions().stream()
            .filter(each -> each.material(EncryptionMaterial.class).made(ciphertext))
            .findFirst()
            .orElseThrow(
                () -> Refusals.invalid("No version of %s made this ciphertext.", key.name()));
    Version.requireEnabled(version.describe());
    ByteString plaintext = version.material(EncryptionMaterial.class).decrypt(ciphertext, aad);
    return DecryptResponse.newBuilder()
        .setPlaintext(plaintext)
        .setPlaintextCrc32C(Checksums.of(plaintext))
        .setUsedPrimary(version.equals(primary))
        .setProtectionLevel(version.level())
        .build();
  }

  private static void checkSizes(ProtectionLevel level, int plaintext, int aad) {
    if (plaintext == 0) {
      throw Refusals.invalid("plaintext is empty.");
    }
    if (Math.max(plaintext, aad) > SOFTWARE_LIMIT_EACH) {
      throw Refusals.invalid("plaintext and %s may have 64 KiB each.", AAD);
    }
    if (level == ProtectionLevel.HSM && plaintext + aad > HSM_LIMIT_TOGETHER) {
      throw Refusals.invalid("With an HSM key, plaintext and %s may have 8 KiB together.", AAD);
    }
  }
}
