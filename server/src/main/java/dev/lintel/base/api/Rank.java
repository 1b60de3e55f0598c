package dev.lintel.base.api;

import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** The built-in roles, from the lowest up. */
public enum Rank {
  NONE,
  VIEWER,
  MEMBER,
  ADMIN,
  OWNER;

  /** From the highest down. */
  public static final List<String> ROLES = List.of("owner", "admin", "member", "viewer");

  public static Rank highest(Collection<String> roles) {
    return ROLES.stream()
        .filter(roles::contains)
        .findFirst()
        .map(role -> valueOf(role.toUpperCase(Locale.ROOT)))
        .orElse(NONE);
  }

  public boolean isAtLeast(Rank other) {
    return compareTo(other) >= 0;
  }
}
