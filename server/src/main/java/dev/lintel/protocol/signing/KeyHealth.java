package dev.lintel.protocol.signing;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Concern;
import dev.lintel.base.jobs.Job;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.KeyUnavailableException;
import dev.lintel.keys.KeyVault;
import dev.lintel.keys.SigningKey;
import dev.lintel.keys.Vaults;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * Metrics of the signing keys, and the alarm for one that was disabled or destroyed in its vault.
 */
@Component
final class KeyHealth {
  private static final Logger LOG = LoggerFactory.getLogger(KeyHealth.class);

  private final KeyRings rings;
  private final KeyStore store;
  private final KeySteps steps;
  private final Vaults vaults;
  private final Clock clock;
  private final Set<String> unusable = ConcurrentHashMap.newKeySet();

  KeyHealth(
      KeyRings rings,
      KeyStore store,
      KeySteps steps,
      Vaults vaults,
      Clock clock,
      MeterRegistry metrics) {
    this.rings = rings;
    this.store = store;
    this.steps = steps;
    this.vaults = vaults;
    this.clock = clock;
    for (Algorithm algorithm : Algorithm.values()) {
      Gauge.builder(
              "lintel.signing.key.age", () -> signer(algorithm).map(this::age).orElse(Double.NaN))
          .description("For how long the signing key has been signing")
          .baseUnit("seconds")
          .tag("algorithm", algorithm.name())
          .register(metrics);
      Gauge.builder("lintel.signing.key.usable", () -> isUsable(algorithm) ? 1 : 0)
          .description("Whether there is a signing key and its last trial signature worked")
          .tag("algorithm", algorithm.name())
          .register(metrics);
    }
  }

  @Bean
  Job keyHealthJob() {
    return new Job("key health", Duration.ofMinutes(1), this::check);
  }

  @Bean
  Concern.Watch keyWatch() {
    return tenantId ->
        Stream.of(Algorithm.values())
            .filter(algorithm -> tenantId == null && !isUsable(algorithm))
            .map(
                algorithm ->
                    new Concern(
                        "key_unusable",
                        "The "
                            + algorithm
                            + " key cannot sign: Cloud KMS is unreachable, or the key is disabled there.",
                        null))
            .toList();
  }

  void check() {
    rings.current().signers().values().forEach(this::checkSigning);
    store
        .lineages()
        .forEach(
            lineage -> lineage.next().filter(SigningKey::isInKeySet).ifPresent(this::checkNext));
  }

  /** It does not rotate by itself: whoever disabled the key may have meant signing to stop. */
  private void checkSigning(KeyRing.Signer signer) {
    SigningKey key = signer.key();
    try {
      vaults.prove(
          vaults.named(key.vault(), key.algorithm()),
          signer.handle(),
          requireNonNull(key.publicKey()));
      unusable.remove(signer.handle());
    } catch (KeyUnavailableException e) {
      unusable.add(signer.handle());
      LOG.error(
          "The {} signing key cannot sign. {} If it is lost, run \"lintel keys rotate --now\".",
          key.algorithm(),
          e.getMessage());
    }
  }

  /** An emergency promotes it without asking its vault, so it must be kept usable. */
  private void checkNext(SigningKey key) {
    KeyVault vault = vaults.named(key.vault(), key.algorithm());
    if (store
        .handle(key)
        .map(vault::condition)
        .filter(KeyVault.Condition.UNUSABLE::equals)
        .isPresent()) {
      steps.discardUnusable(key);
    }
  }

  private Optional<KeyRing.Signer> signer(Algorithm algorithm) {
    return Optional.ofNullable(rings.current().signers().get(algorithm));
  }

  private boolean isUsable(Algorithm algorithm) {
    return signer(algorithm).filter(signer -> !unusable.contains(signer.handle())).isPresent();
  }

  private double age(KeyRing.Signer signer) {
    return (double)
        Duration.between(requireNonNull(signer.key().signingSince()), clock.instant()).toSeconds();
  }
}
