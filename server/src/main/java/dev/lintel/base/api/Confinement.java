package dev.lintel.base.api;

import dev.lintel.base.input.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tenants that a sign-in is kept to. A provider that is kept to some tenants speaks for those
 * alone, so a sign-in through it is confined to them.
 *
 * @param tenants their slugs, or null if the sign-in is not confined
 */
public record Confinement(@Nullable List<String> tenants) {
  public static final Confinement NONE = new Confinement(null);

  public boolean isConfined() {
    return tenants != null;
  }

  /** A null slug stands for acting outside any tenant. */
  public boolean covers(@Nullable String slug) {
    return tenants == null || (slug != null && tenants.contains(slug));
  }

  public void requireNone() {
    if (isConfined()) {
      throw refusal();
    }
  }

  public static Problem refusal() {
    return new Problem(
        403,
        "confined_session",
        "This sign-in came through a provider that speaks only for some tenants. Have the person sign in another way, with prompt=login.");
  }
}
