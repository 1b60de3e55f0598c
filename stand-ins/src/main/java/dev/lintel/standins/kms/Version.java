package dev.lintel.standins.kms;

import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DESTROYED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DESTROY_SCHEDULED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DISABLED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.ENABLED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.PENDING_GENERATION;

import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.google.cloud.kms.v1.CryptoKeyVersionTemplate;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.google.protobuf.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;

/** A CryptoKeyVersion and the moves between its states. */
final class Version {
  static final Duration DESTROY_DELAY = Duration.ofDays(30);

  private final Material material;
  private final CryptoKeyVersionState whenReady;
  private final CryptoKeyVersion initial;
  private volatile CryptoKeyVersion current;
  private Duration age = Duration.ZERO;

  Version(
      String name,
      CryptoKeyVersionTemplate template,
      Material material,
      CryptoKeyVersionState whenReady) {
    this.material = material;
    this.whenReady = whenReady;
    current =
        CryptoKeyVersion.newBuilder()
            .setName(name)
            .setAlgorithm(template.getAlgorithm())
            .setProtectionLevel(template.getProtectionLevel())
            .setCreateTime(fromNow(Duration.ZERO))
            .build();
    force(material instanceof SigningMaterial ? PENDING_GENERATION : whenReady);
    initial = current;
  }

  String name() {
    return current.getName();
  }

  ProtectionLevel level() {
    return current.getProtectionLevel();
  }

  /** The version as it began, whatever other callers have done to it since. */
  CryptoKeyVersion initial() {
    return initial;
  }

  CryptoKeyVersion describe() {
    return current;
  }

  synchronized CryptoKeyVersion describeThenFinish() {
    CryptoKeyVersion seen = current;
    if (seen.getState() == PENDING_GENERATION) {
      force(whenReady);
    }
    return seen;
  }

  <M extends Material> M material(Class<M> kind) {
    if (!kind.isInstance(material)) {
      throw Refusals.precondition("The purpose of %s does not allow this call.", name());
    }
    return kind.cast(material);
  }

  static void requireEnabled(CryptoKeyVersion version) {
    if (version.getState() != ENABLED) {
      throw Refusals.precondition("%s is %s, not ENABLED.", version.getName(), version.getState());
    }
  }

  synchronized CryptoKeyVersion move(Set<CryptoKeyVersionState> from, CryptoKeyVersionState to) {
    if (!from.contains(current.getState())) {
      throw Refusals.precondition(
          "This call cannot take %s from %s to %s.", name(), current.getState(), to);
    }
    force(to);
    return current;
  }

  /** Lets time pass for this version. Only its destruction depends on that. */
  synchronized void age(Duration time) {
    age = age.plus(time);
    if (current.getState() == DESTROY_SCHEDULED
        && fromNow(age).getSeconds() >= current.getDestroyTime().getSeconds()) {
      force(DESTROYED);
    }
  }

  synchronized void force(CryptoKeyVersionState state) {
    CryptoKeyVersion.Builder next =
        current.toBuilder().setState(state).clearDestroyTime().clearDestroyEventTime();
    if (state == DESTROY_SCHEDULED) {
      next.setDestroyTime(fromNow(age.plus(DESTROY_DELAY)));
    } else if (state == DESTROYED) {
      next.setDestroyEventTime(fromNow(age));
    } else if ((state == ENABLED || state == DISABLED) && !next.hasGenerateTime()) {
      next.setGenerateTime(fromNow(Duration.ZERO));
    }
    current = next.build();
  }

  static Timestamp fromNow(Duration delay) {
    Instant time = Instant.now().plus(delay);
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }
}
