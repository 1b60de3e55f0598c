package dev.lintel.directory.users;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Secret;
import java.util.Optional;

/** A new account's password: in the clear, or as our own or another system's hash. */
public record FirstPassword(Secret secret, boolean hashed) {
  public static Optional<FirstPassword> read(Fields fields) {
    Optional<FirstPassword> plain = fields.optional("password", FirstPassword::plain);
    Optional<FirstPassword> hash =
        fields.optional(
            "password_hash",
            text -> new FirstPassword(new Secret(ImportedHashes.checked(text)), true));
    if (plain.isPresent() && hash.isPresent()) {
      fields.reject("password_hash", "cannot stand beside password");
    }
    return plain.or(() -> hash);
  }

  private static FirstPassword plain(String text) {
    if (text.isEmpty() || text.codePointCount(0, text.length()) > Passwords.MAX_LENGTH) {
      throw new IllegalArgumentException("must be 1 to " + Passwords.MAX_LENGTH + " characters");
    }
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "has a line break or control character: no one can type it");
    }
    return new FirstPassword(new Secret(text), false);
  }
}
