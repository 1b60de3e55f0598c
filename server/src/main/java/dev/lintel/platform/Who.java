package dev.lintel.platform;

/** The access rules of routes. The platform's need an access token with {@code lintel:admin}. */
public enum Who {
  /** No token is asked for. A page may still have rules of its own. */
  ANYONE,
  /** Whoever has {@code LINTEL_BOUNCE_TOKEN}: a mail provider's webhook cannot fetch a token. */
  MAIL_PROVIDER,
  /** A person, with a token that has {@code lintel:account}. */
  SELF,
  /** Any platform role: admin, support or auditor. */
  PLATFORM_STAFF,
  PLATFORM_ADMIN
}
