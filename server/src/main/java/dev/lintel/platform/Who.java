package dev.lintel.platform;

/** The access rules of routes. All but the first need a bearer token with {@code lintel:admin}. */
public enum Who {
  /** No token is asked for. A page may still have rules of its own. */
  ANYONE,
  /** Any platform role: admin, support or auditor. */
  PLATFORM_STAFF,
  PLATFORM_ADMIN
}
