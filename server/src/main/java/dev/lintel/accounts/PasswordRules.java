package dev.lintel.accounts;

import com.nulabinc.zxcvbn.StandardDictionaries;
import com.nulabinc.zxcvbn.StandardKeyboards;
import com.nulabinc.zxcvbn.Zxcvbn;
import com.nulabinc.zxcvbn.ZxcvbnBuilder;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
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
  /** The estimate takes much longer than in proportion to the length. */
  private static final int JUDGED_LENGTH = 64;

  /** Fewer than a million guesses. */
  private static final int HIGHEST_COMMON_SCORE = 1;

  private final SingletonSupplier<Zxcvbn> estimator = SingletonSupplier.of(PasswordRules::load);
  private final int minLength;

  PasswordRules(Settings settings) {
    minLength = settings.get(Setting.PASSWORD_MIN_LENGTH);
  }

  public int minLength() {
    return minLength;
  }

  /** Why the password will not do, as the end of a text's key. */
  public Optional<String> fault(String typed, List<String> ownNames) {
    int length = typed.codePointCount(0, typed.length());
    if (length > Passwords.MAX_LENGTH) {
      return Optional.of("password_long");
    }
    String password = Normalizer.normalize(typed, Normalizer.Form.NFKC);
    if (Math.min(length, password.codePointCount(0, password.length())) < minLength) {
      return Optional.of("password_short");
    }
    String start = password.substring(0, Math.min(password.length(), JUDGED_LENGTH));
    return estimator.obtain().measure(start, ownNames).getScore() <= HIGHEST_COMMON_SCORE
        ? Optional.of("password_common")
        : Optional.empty();
  }

  /** zxcvbn's 30,000 most common passwords, with their variations, runs and keyboard rows. */
  private static Zxcvbn load() {
    try {
      return new ZxcvbnBuilder()
          .dictionary(StandardDictionaries.PASSWORDS_LOADER.load())
          .keyboard(StandardKeyboards.QWERTY_LOADER.load())
          .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
