package dev.lintel.keys;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.ProtectionLevel;
import dev.lintel.standins.kms.KmsStandIn;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The real client, connected to a stand-in on loopback. */
abstract class WithKms {
  KmsStandIn service;
  Kms kms;

  @BeforeEach
  final void start() throws IOException {
    service = new KmsStandIn();
    kms = new Kms(service.endpoint(), Duration.ofSeconds(1));
  }

  @AfterEach
  final void stop() {
    kms.close();
    service.close();
  }

  final String signingKey(Algorithm algorithm, ProtectionLevel level) {
    return service.createKey(
        "signing",
        switch (algorithm) {
          case RS256 -> CryptoKeyVersionAlgorithm.RSA_SIGN_PKCS1_2048_SHA256;
          case PS256 -> CryptoKeyVersionAlgorithm.RSA_SIGN_PSS_2048_SHA256;
          case ES256 -> CryptoKeyVersionAlgorithm.EC_SIGN_P256_SHA256;
        },
        level);
  }

  final String wrappingKey(String id) {
    return service.createKey(
        id, CryptoKeyVersionAlgorithm.GOOGLE_SYMMETRIC_ENCRYPTION, ProtectionLevel.SOFTWARE);
  }
}
