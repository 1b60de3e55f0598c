package dev.lintel.tenants;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An active membership in an active tenant, with its active profiles. */
public record Membership(Tenant tenant, List<String> roles, List<Profile> profiles) {
  public Optional<Profile> profile(@Nullable String key) {
    return profiles.stream().filter(profile -> profile.key().equals(key)).findFirst();
  }
}
