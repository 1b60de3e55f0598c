package dev.lintel.protocol.signing;

import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.KeyUnavailableException;
import dev.lintel.keys.Lineage;
import dev.lintel.keys.RotationSchedule;
import dev.lintel.keys.SigningKey;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** What an operator can see of the keys and do with them, by command or through the API. */
@Service
public final class Rotations {
  /**
   * What to rotate.
   *
   * @param now withdraw the signing key at once, in an emergency
   * @param all with {@code now}: withdraw every other key too
   */
  public record Order(List<Algorithm> algorithms, boolean now, boolean all) {}

  /**
   * How things stand for one algorithm afterwards.
   *
   * @param withdrawn the ids of the keys that this took out
   * @param kid of the key that signs now; null while its vault is still making it
   * @param rotatesAt when a rotation that has to wait will happen
   */
  public record Result(
      Algorithm algorithm,
      List<String> withdrawn,
      boolean rotated,
      @Nullable String kid,
      @Nullable Instant rotatesAt) {}

  private static final Logger LOG = LoggerFactory.getLogger(Rotations.class);

  private final KeyStore store;
  private final KeySteps steps;
  private final KeyDestructions destructions;
  private final KeyRotationJob upkeep;
  private final RotationSchedule schedule;
  private final Audit audit;
  private final Clock clock;

  Rotations(
      KeyStore store,
      KeySteps steps,
      KeyDestructions destructions,
      KeyRotationJob upkeep,
      RotationSchedule schedule,
      Audit audit,
      Clock clock) {
    this.store = store;
    this.steps = steps;
    this.destructions = destructions;
    this.upkeep = upkeep;
    this.schedule = schedule;
    this.audit = audit;
    this.clock = clock;
  }

  /** Every key that there has been, newest first. */
  public List<KeyView> list() {
    Instant now = clock.instant();
    List<Lineage> lineages = store.lineages();
    Map<Long, KeyDestructions.Pending> pending = destructions.pending();
    return lineages.stream()
        .flatMap(
            lineage ->
                lineage.keys().stream()
                    .map(
                        key ->
                            KeyView.of(
                                key, schedule.nextRotation(lineage, now), pending.get(key.id()))))
        .sorted(Comparator.comparingLong(KeyView::id).reversed())
        .toList();
  }

  /** The version in Cloud KMS that wraps the root key, if one does. */
  public Optional<String> wrappingVersion() {
    return store.wrappingVersion();
  }

  public List<Result> rotate(Order order, Actor actor) {
    List<Lineage> before = new ArrayList<>();
    // One transaction that asks no vault, so that an emergency does not depend on Cloud KMS.
    store.change(
        () -> {
          for (Algorithm algorithm : order.algorithms()) {
            Lineage lineage = store.lineage(algorithm);
            before.add(lineage);
            if (order.now()) {
              withdraw(lineage, order.all(), actor);
            } else {
              lineage.signing().ifPresent(key -> request(key, actor));
            }
          }
        });
    try {
      order.algorithms().forEach(algorithm -> upkeep.catchUp(algorithm, actor));
    } catch (KeyUnavailableException e) {
      LOG.warn("A running node will do the rest: {}", e.getMessage());
    }
    return before.stream().map(this::result).toList();
  }

  private void request(SigningKey key, Actor actor) {
    if (!key.rotationRequested()) {
      store.requestRotation(key, actor);
      audit.record(KeySteps.event("key.rotation_requested", actor, key));
    }
  }

  private void withdraw(Lineage lineage, boolean all, Actor actor) {
    for (SigningKey key : lineage.keys()) {
      if (!key.withdrawn() && (all || key.state() == SigningKey.State.SIGNING)) {
        store.remove(key, true);
        audit.record(KeySteps.event("key.withdrawn", actor, key));
      }
    }
    Lineage left = store.lineage(lineage.algorithm());
    left.next().filter(SigningKey::isInKeySet).ifPresent(next -> steps.promote(left, next, actor));
  }

  private Result result(Lineage before) {
    Lineage after = store.lineage(before.algorithm());
    String kid = after.signing().map(SigningKey::kid).orElse(null);
    boolean rotated =
        kid != null && !kid.equals(before.signing().map(SigningKey::kid).orElse(null));
    List<String> withdrawn = new ArrayList<>(withdrawnIds(after));
    withdrawn.removeAll(withdrawnIds(before));
    return new Result(
        before.algorithm(),
        withdrawn,
        rotated,
        kid,
        rotated ? null : schedule.nextRotation(after, clock.instant()));
  }

  private static List<String> withdrawnIds(Lineage lineage) {
    return lineage.keys().stream()
        .filter(SigningKey::withdrawn)
        .map(SigningKey::kid)
        .filter(Objects::nonNull)
        .toList();
  }
}
