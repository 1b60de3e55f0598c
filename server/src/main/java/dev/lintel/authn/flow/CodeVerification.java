package dev.lintel.authn.flow;

import dev.lintel.base.api.LoginMethod;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Proving an email address or a phone number before the first step: the person gives the address,
 * types the code, and for some kinds sets a password.
 *
 * @param typed what was entered on its first page, by the field's name
 * @param codeId null until a code was asked for
 */
public record CodeVerification(Kind kind, Map<String, String> typed, @Nullable UUID codeId) {
  public enum Kind {
    RECOVERY,
    REGISTRATION,
    EMAIL_CODE,
    SMS_CODE;

    static Kind of(LoginMethod method) {
      return valueOf(method.value().toUpperCase(Locale.ROOT));
    }

    public LoginMethod loginMethod() {
      return new LoginMethod(key());
    }

    /** The start of its texts' keys. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the code alone lets the person in. */
    public boolean signsIn() {
      return this == EMAIL_CODE || this == SMS_CODE;
    }

    /** The field that takes the name or address. */
    public String field() {
      return switch (this) {
        case RECOVERY -> "username";
        case SMS_CODE -> "phone";
        case REGISTRATION, EMAIL_CODE -> "email";
      };
    }
  }

  public CodeVerification with(@Nullable UUID code) {
    return new CodeVerification(kind, typed, code);
  }

  /** The name or address that the code was requested for. */
  public String name() {
    return typed.getOrDefault(kind.field(), "");
  }

  /** Back to the first page, because the code has expired or is spent. */
  public Flow startAgain(Flow flow) {
    return flow.withCodeVerification(with(null)).withError(Flow.FormError.of("start_again"));
  }
}
