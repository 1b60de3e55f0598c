package dev.lintel.keys;

import java.util.Base64;
import java.util.Optional;

/** The operator's key, which wraps the {@link RootKey} and nothing else. */
public final class MasterKey implements RootWrapper {
  private static final int BYTES = 32;
  private static final String CONTEXT = "root key";
  private final Sealer sealer;

  private MasterKey(byte[] key) {
    sealer = new Sealer(key);
  }

  /** A new key, in the form that {@link #parse} reads. */
  public static String generate() {
    return Base64.getEncoder().encodeToString(Randoms.bytes(BYTES));
  }

  /** Reads either base64 alphabet. The message of a refusal never quotes the text. */
  public static MasterKey parse(String base64) {
    byte[] key;
    try {
      key = Base64.getDecoder().decode(base64.strip().replace('-', '+').replace('_', '/'));
    } catch (IllegalArgumentException e) {
      key = new byte[0];
    }
    if (key.length != BYTES) {
      throw new IllegalArgumentException(
          "must be 32 bytes in base64, as from \"openssl rand -base64 32\"");
    }
    return new MasterKey(key);
  }

  @Override
  public Wrapped wrap(RootKey root) {
    return new Wrapped(sealer.seal(root.secret(), CONTEXT), Custody.LOCAL);
  }

  @Override
  public Optional<RootKey> unwrap(byte[] wrapped) {
    return sealer.open(wrapped, CONTEXT).map(RootKey::new);
  }
}
