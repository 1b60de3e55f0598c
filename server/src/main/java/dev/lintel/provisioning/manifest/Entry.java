package dev.lintel.provisioning.manifest;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.FreeData;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.roles.CustomField;
import dev.lintel.directory.roles.Entity;
import dev.lintel.directory.roles.Role;
import dev.lintel.directory.tenants.TenantEntry;
import dev.lintel.directory.users.FirstPassword;
import dev.lintel.directory.users.Person;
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
  /** The roles and catalogue of the installation, or of one tenant. */
  record Rules(
      List<Entry<Entity>> entities,
      List<Entry<CustomField>> customFields,
      List<Entry<Role>> roles) {}

  record Organisation(TenantEntry tenant, Rules rules) {}

  /** A null status, here and below, leaves the stored one as it is. */
  record User(
      Person person,
      Optional<FirstPassword> password,
      Optional<Instant> validUntil,
      @Nullable String status,
      List<Entry<Belonging>> memberships) {}

  /** What of a user can change, with the values of their attributes as texts. */
  record Personal(
      Person person, Optional<Instant> validUntil, @Nullable String status, FreeData attributes) {}

  record Belonging(
      String tenant,
      List<String> roles,
      FreeData attributes,
      @Nullable String status,
      List<Entry<Profile>> profiles) {}

  /** A password counts only when the account is created, and so is no change. */
  String content() {
    return fields.content("password", "password_hash");
  }

  @Override
  public String toString() {
    return "Entry";
  }
}
