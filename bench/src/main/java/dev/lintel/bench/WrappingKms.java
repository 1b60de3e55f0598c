package dev.lintel.bench;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.ProtectionLevel;
import dev.lintel.standins.kms.KmsStandIn;
import java.io.IOException;
import java.util.Map;

/** A stand-in for Cloud KMS on loopback, and the settings for Lintel's kms-wrapped mode on it. */
final class WrappingKms implements AutoCloseable {
  private final KmsStandIn service = new KmsStandIn();
  private final String key =
      service.createKey(
          "root", CryptoKeyVersionAlgorithm.GOOGLE_SYMMETRIC_ENCRYPTION, ProtectionLevel.SOFTWARE);

  WrappingKms() throws IOException {}

  Map<String, String> settings() {
    return Map.of(
        "LINTEL_MASTER_KEY",
        "",
        "LINTEL_KEY_MODE",
        "kms-wrapped",
        "LINTEL_KMS_ENDPOINT",
        service.endpoint(),
        "LINTEL_KMS_WRAPPING_KEY",
        key);
  }

  @Override
  public void close() {
    service.close();
  }
}
