package dev.lintel.protocol.signing;

import dev.lintel.keys.KeyUnavailableException;
import dev.lintel.keys.RootKey;
import java.util.function.Supplier;

/** The root key, or why Cloud KMS did not give it. Withdrawing a key must work without it. */
public record Root(Supplier<RootKey> opened) {
  public static Root attempt(Supplier<RootKey> opening) {
    try {
      RootKey key = opening.get();
      return new Root(() -> key);
    } catch (KeyUnavailableException e) {
      return new Root(
          () -> {
            throw e;
          });
    }
  }

  public RootKey key() {
    return opened.get();
  }
}
