package dev.lintel.directory.members;

import dev.lintel.directory.tenants.Tenant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tenant in which a person can act now, with the roles and active profiles that they have there.
 */
public record Membership(
    Tenant tenant, List<String> roles, List<Inherited> inherited, List<Profile> profiles) {
  /** A role that reaches down from the ancestor with this slug. */
  public record Inherited(String role, String from) {}

  public Optional<Profile> profile(@Nullable String key) {
    return profiles.stream().filter(profile -> profile.key().equals(key)).findFirst();
  }
}
