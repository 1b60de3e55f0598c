package dev.lintel.authn.steps;

import java.util.Locale;

/** The values of {@code prompt} (OIDC Core 3.1.2.1). */
public enum Prompt {
  NONE,
  LOGIN,
  CONSENT,
  SELECT_ACCOUNT,
  /** Initiating User Registration via OpenID Connect 1.0. */
  CREATE;

  public String value() {
    return name().toLowerCase(Locale.ROOT);
  }
}
