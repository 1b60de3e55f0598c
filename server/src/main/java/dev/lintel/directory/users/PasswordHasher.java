package dev.lintel.directory.users;

import de.mkammerer.argon2.Argon2;
import de.mkammerer.argon2.Argon2Factory;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.text.Normalizer;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Argon2id at OWASP's minimum cost, over the password's keyed digest (the pepper). */
@Component
final class PasswordHasher {
  private static final String PEPPERED = "peppered:";
  private static final int MEMORY_KIB = 19 * 1024;
  private static final int PASSES = 2;

  /** A hash of the real cost that no password matches. */
  static final String DECOY =
      PEPPERED
          + "$argon2id$v=19$m=%d,t=%d,p=1$%s$%s"
              .formatted(MEMORY_KIB, PASSES, "A".repeat(22), "A".repeat(43));

  private final Argon2 argon2 = Argon2Factory.create(Argon2Factory.Argon2Types.ARGON2id);
  private final Optional<Sodium> sodium = Sodium.load();
  private final Digester pepper;

  PasswordHasher(RootKey root) {
    pepper = root.digester("password pepper");
  }

  String hash(String password) {
    byte[] prepared = prepare(password);
    return PEPPERED
        + sodium
            .map(fast -> fast.hash(PASSES, MEMORY_KIB, prepared))
            .orElseGet(() -> argon2.hash(PASSES, MEMORY_KIB, 1, prepared));
  }

  boolean matches(String hash, String password) {
    if (isImported(hash)) {
      return ImportedHashes.matches(hash, password);
    }
    String own = hash.substring(PEPPERED.length());
    byte[] prepared = prepare(password);
    return sodium
        .map(fast -> fast.verify(own, prepared))
        .orElseGet(() -> argon2.verify(own, prepared));
  }

  static boolean isImported(String hash) {
    return !hash.startsWith(PEPPERED);
  }

  /** NFKC, so that keyboards which compose "é" differently agree (NIST SP 800-63B 5.1.1.2). */
  private byte[] prepare(String password) {
    return pepper.digest(Normalizer.normalize(password, Normalizer.Form.NFKC));
  }
}
