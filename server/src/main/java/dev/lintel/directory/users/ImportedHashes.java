package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.mkammerer.argon2.Argon2Factory;
import de.mkammerer.argon2.Argon2Factory.Argon2Types;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.security.crypto.bcrypt.BCrypt;

/** Hashes that another system made. Their cost is bounded, because any stranger can incur it. */
final class ImportedHashes {
  private static final Pattern ARGON2 =
      Pattern.compile(
          "\\$argon2(id|i)\\$v=19\\$m=(\\d{1,7}),t=(?:[1-9]|10),p=(?:[1-9]|1[0-6])"
              + "\\$[A-Za-z0-9+/]{11,86}\\$[A-Za-z0-9+/]{22,171}");
  private static final Pattern BCRYPT =
      Pattern.compile("\\$2[aby]\\$(?:0[4-9]|1[0-4])\\$[./A-Za-z0-9]{53}");
  private static final int MAX_MEMORY_KIB = 256 * 1024;

  private ImportedHashes() {}

  static String checked(String text) {
    String hash = text.strip();
    Matcher argon2 = ARGON2.matcher(hash);
    if (BCRYPT.matcher(hash).matches()
        || Pbkdf2.isReadable(hash)
        || (argon2.matches() && Integer.parseInt(argon2.group(2)) <= MAX_MEMORY_KIB)) {
      return hash;
    }
    throw new IllegalArgumentException(
        "must be a bcrypt hash (cost at most 14), a PBKDF2 hash (at most 2,000,000 rounds), or an Argon2id or Argon2i hash in PHC form (at most 256 MiB, 10 passes and 16 lanes)");
  }

  static boolean matches(String hash, String password) {
    if (Pbkdf2.isReadable(hash)) {
      return Pbkdf2.matches(hash, password);
    }
    byte[] typed = password.getBytes(UTF_8);
    if (!hash.startsWith("$argon2")) {
      return BCrypt.checkpw(typed, hash);
    }
    Argon2Types type = hash.startsWith("$argon2id") ? Argon2Types.ARGON2id : Argon2Types.ARGON2i;
    return Argon2Factory.create(type).verify(hash, typed);
  }
}
