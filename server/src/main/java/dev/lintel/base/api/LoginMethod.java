package dev.lintel.base.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Set;

/**
 * How someone has signed in: by one of Lintel's own methods, or through the provider with this key.
 * Tokens, records and tables have its {@code value} as {@code login_method}.
 */
public record LoginMethod(@JsonValue String value) {
  public static final LoginMethod PASSWORD = new LoginMethod("password");
  public static final LoginMethod PASSKEY = new LoginMethod("passkey");
  public static final LoginMethod EMAIL_CODE = new LoginMethod("email_code");
  public static final LoginMethod SMS_CODE = new LoginMethod("sms_code");
  public static final LoginMethod RECOVERY = new LoginMethod("recovery");
  public static final LoginMethod REGISTRATION = new LoginMethod("registration");
  public static final LoginMethod IMPERSONATION = new LoginMethod("impersonation");

  /** A backend has vouched for the person, and has not said how they signed in. */
  public static final LoginMethod ASSERTION = new LoginMethod("assertion");

  /** The own methods that a {@link Policy} can list. */
  public static final List<LoginMethod> SELECTABLE =
      List.of(PASSWORD, PASSKEY, EMAIL_CODE, SMS_CODE);

  private static final Set<LoginMethod> OTHER_OWN =
      Set.of(RECOVERY, REGISTRATION, IMPERSONATION, ASSERTION);

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public LoginMethod {}

  /** False for a provider's key. */
  public boolean isOwn() {
    return SELECTABLE.contains(this) || OTHER_OWN.contains(this);
  }

  @Override
  public String toString() {
    return value;
  }
}
