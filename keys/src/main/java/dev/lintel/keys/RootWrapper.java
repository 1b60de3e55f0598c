package dev.lintel.keys;

import java.util.Optional;

/** What the {@link RootKey} is stored under: the master key, or a key in Cloud KMS. */
public interface RootWrapper {
  /**
   * A root key as it is stored.
   *
   * @param by {@link Custody#LOCAL}, or the version in Cloud KMS without which it is lost
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared or printed
  record Wrapped(byte[] bytes, String by) {}

  Wrapped wrap(RootKey root);

  /** Empty if another master key wrapped it. KMS refuses with its reason instead. */
  Optional<RootKey> unwrap(byte[] wrapped);
}
