package dev.lintel.manifest;

import dev.lintel.accounts.FirstPassword;
import dev.lintel.accounts.Person;
import dev.lintel.platform.Fields;
import dev.lintel.platform.Policy;
import dev.lintel.tenants.Profile;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a manifest.
 *
 * @param fields where it stands, for mistakes that only the database can show
 */
record Entry<T>(T value, Fields fields) {
  /** A tenant. A null status, here and below, leaves the stored one as it is. */
  record Organisation(String slug, String name, Policy policy, @Nullable String status) {}

  record User(
      Person person,
      Optional<FirstPassword> password,
      Optional<Instant> validUntil,
      @Nullable String status,
      List<Entry<Member>> memberships) {}

  record Member(
      String tenant, List<String> roles, @Nullable String status, List<Entry<Capacity>> profiles) {}

  record Capacity(Profile profile, @Nullable String status) {}

  @Override
  public String toString() {
    return "Entry";
  }
}
