package dev.lintel.keys;

import java.util.List;
import java.util.Optional;

/**
 * The keys of one algorithm, newest first, and the name of the vault in which its new ones belong.
 */
public record Lineage(Algorithm algorithm, String vault, List<SigningKey> keys) {
  public Optional<SigningKey> signing() {
    return in(SigningKey.State.SIGNING);
  }

  /** The successor, whether or not it is published yet. */
  public Optional<SigningKey> next() {
    return in(SigningKey.State.PUBLISHED).or(() -> in(SigningKey.State.CREATING));
  }

  private Optional<SigningKey> in(SigningKey.State state) {
    return keys.stream().filter(key -> key.state() == state).findFirst();
  }
}
