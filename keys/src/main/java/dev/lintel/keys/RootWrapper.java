package dev.lintel.keys;

import java.util.Optional;

/** What the {@link RootKey} is stored under: the master key, or a key in Cloud KMS. */
public interface RootWrapper {
  byte[] wrap(RootKey root);

  /** Empty if another master key wrapped it. KMS refuses with its reason instead. */
  Optional<RootKey> unwrap(byte[] wrapped);
}
