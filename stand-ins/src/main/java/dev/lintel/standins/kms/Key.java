package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.CryptoKey;
import com.google.cloud.kms.v1.CryptoKey.CryptoKeyPurpose;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.google.cloud.kms.v1.CryptoKeyVersionTemplate;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.google.protobuf.Timestamp;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A CryptoKey and its versions. */
final class Key {
  private final String name;
  private final Algorithm algorithm;
  private final CryptoKeyVersionTemplate template;
  private final Timestamp created = Version.fromNow(Duration.ZERO);
  private final List<Version> versions = new CopyOnWriteArrayList<>();
  private volatile Version primary;

  Key(String name, Algorithm algorithm, ProtectionLevel level) {
    this.name = name;
    this.algorithm = algorithm;
    template =
        CryptoKeyVersionTemplate.newBuilder()
            .setAlgorithm(algorithm.inApi())
            .setProtectionLevel(level)
            .build();
    primary = add(CryptoKeyVersionState.ENABLED);
    primary.force(CryptoKeyVersionState.ENABLED);
  }

  String name() {
    return name;
  }

  List<Version> versions() {
    return List.copyOf(versions);
  }

  synchronized Version add(CryptoKeyVersionState whenReady) {
    var version =
        new Version(
            name + "/cryptoKeyVersions/" + (versions.size() + 1),
            template,
            algorithm.generate(),
            whenReady);
    versions.add(version);
    return version;
  }

  synchronized void rotate() {
    requireSymmetric();
    primary = add(CryptoKeyVersionState.ENABLED);
  }

  Version primary() {
    requireSymmetric();
    return primary;
  }

  CryptoKey describe() {
    CryptoKey.Builder key =
        CryptoKey.newBuilder().setName(name).setCreateTime(created).setVersionTemplate(template);
    key.getDestroyScheduledDurationBuilder().setSeconds(Version.DESTROY_DELAY.toSeconds());
    return algorithm.symmetric()
        ? key.setPurpose(CryptoKeyPurpose.ENCRYPT_DECRYPT).setPrimary(primary.describe()).build()
        : key.setPurpose(CryptoKeyPurpose.ASYMMETRIC_SIGN).build();
  }

  private void requireSymmetric() {
    if (!algorithm.symmetric()) {
      throw Refusals.precondition("The purpose of %s is not ENCRYPT_DECRYPT.", name);
    }
  }
}
