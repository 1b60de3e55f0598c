package dev.lintel.testing;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.ProtectionLevel;
import dev.lintel.keys.MasterKey;
import dev.lintel.standins.kms.KmsStandIn;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A stand-in for Cloud KMS with the four keys that an operator would make. */
public final class TestKms implements AutoCloseable {
  public final KmsStandIn service;
  public final String wrapping;
  public final String rs256;
  public final String es256;
  public final String ps256;

  public TestKms() {
    try {
      service = new KmsStandIn();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    wrapping =
        service.createKey(
            "root",
            CryptoKeyVersionAlgorithm.GOOGLE_SYMMETRIC_ENCRYPTION,
            ProtectionLevel.SOFTWARE);
    rs256 =
        service.createKey(
            "rs256",
            CryptoKeyVersionAlgorithm.RSA_SIGN_PKCS1_2048_SHA256,
            ProtectionLevel.SOFTWARE);
    es256 =
        service.createKey(
            "es256", CryptoKeyVersionAlgorithm.EC_SIGN_P256_SHA256, ProtectionLevel.HSM);
    ps256 =
        service.createKey(
            "ps256", CryptoKeyVersionAlgorithm.RSA_SIGN_PSS_2048_SHA256, ProtectionLevel.SOFTWARE);
  }

  /** Changes the installation's settings to a mode. The endpoint is always the stand-in. */
  public Installation configure(Installation installation, String mode) {
    installation
        .variables
        .keySet()
        .removeIf(name -> name.matches("LINTEL_KMS_.*_KEY|LINTEL_.*MASTER_KEY"));
    installation.with("LINTEL_KEY_MODE", mode).with("LINTEL_KMS_ENDPOINT", service.endpoint());
    if (mode.equals("kms")) {
      installation
          .with("LINTEL_KMS_RS256_KEY", rs256)
          .with("LINTEL_KMS_ES256_KEY", es256)
          .with("LINTEL_KMS_PS256_KEY", ps256);
    }
    return mode.equals("local")
        ? installation.with("LINTEL_MASTER_KEY", MasterKey.generate())
        : installation.with("LINTEL_KMS_WRAPPING_KEY", wrapping);
  }

  @Override
  public void close() {
    service.close();
  }
}
