package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.Optional;

/**
 * libsodium's Argon2id, which unlike the reference code uses the processor's vector instructions.
 */
final class Sodium {
  private static final int HASH_BYTES = 128;

  private final NativeLibrary library;

  private Sodium(NativeLibrary library) {
    this.library = library;
  }

  /** Empty where the packaged library does not load, or would gain nothing. */
  static Optional<Sodium> load() {
    try {
      if (!Platform.isLinux() || !Platform.ARCH.equals("x86-64")) {
        return Optional.empty();
      }
      NativeLibrary library =
          NativeLibrary.getInstance("/linux64/libsodium.so", Sodium.class.getClassLoader());
      return library.getFunction("sodium_init").invokeInt(new Object[0]) < 0
          ? Optional.empty()
          : Optional.of(new Sodium(library));
    } catch (LinkageError e) {
      return Optional.empty();
    }
  }

  /** With a new salt and one lane, as a PHC string. */
  String hash(int passes, int memoryKib, byte[] password) {
    byte[] hash = new byte[HASH_BYTES];
    if (call(
            "crypto_pwhash_argon2id_str",
            hash,
            password,
            (long) password.length,
            (long) passes,
            memoryKib * 1024L)
        != 0) {
      throw new IllegalStateException("There is no memory for a password's hash");
    }
    return Native.toString(hash, US_ASCII);
  }

  boolean verify(String hash, byte[] password) {
    return call("crypto_pwhash_argon2id_str_verify", hash, password, (long) password.length) == 0;
  }

  private int call(String function, Object... arguments) {
    return library.getFunction(function).invokeInt(arguments);
  }
}
