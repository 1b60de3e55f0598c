package dev.lintel.directory.users;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/**
 * What a password that a person chooses must be: long and uncommon, in any script (NIST SP
 * 800-63B).
 */
@Component
public final class PasswordRules {
  /** Where zxcvbn ends "very guessable", with its allowance. */
  private static final double COMMON_GUESSES = 1_000_005;

  private final SingletonSupplier<PasswordStrength> guesses =
      SingletonSupplier.of(PasswordStrength::new);
  private final int minLength;

  PasswordRules(Settings settings) {
    minLength = settings.get(Setting.PASSWORD_MIN_LENGTH);
  }

  public int minLength() {
    return minLength;
  }

  /**
   * Why the password will not do, as the end of a text's key.
   *
   * @param ownNames the person's address, username, given and family name, each as it is
   */
  public Optional<String> fault(String typed, List<String> ownNames) {
    int length = typed.codePointCount(0, typed.length());
    if (length > Passwords.MAX_LENGTH) {
      return Optional.of("password_long");
    }
    String password = Normalizer.normalize(typed, Normalizer.Form.NFKC);
    if (Math.min(length, password.codePointCount(0, password.length())) < minLength) {
      return Optional.of("password_short");
    }
    return guesses.obtain().areAtMost(COMMON_GUESSES, password, ownNames)
        ? Optional.of("password_common")
        : Optional.empty();
  }
}
