package dev.lintel.manifest;

import dev.lintel.access.Role;
import dev.lintel.platform.Fields;
import dev.lintel.platform.Formats;
import dev.lintel.platform.Spelling;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks that the tenants and roles which a manifest names exist, in it or in the database. */
final class References {
  private final Set<String> tenants = new LinkedHashSet<>();
  private final Set<String> presets = new LinkedHashSet<>();

  References(Manifest manifest, List<String> storedTenants, List<String> storedPresets) {
    manifest.tenants.forEach(tenant -> tenants.add(tenant.value().slug()));
    manifest.roles.forEach(role -> presets.add(role.value().key()));
    tenants.addAll(storedTenants);
    presets.addAll(storedPresets);
  }

  void check(Manifest manifest) {
    manifest.clients.forEach(client -> tenant(client.fields()));
    for (Entry<Entry.User> user : manifest.users) {
      roles(user.fields(), false);
      for (Entry<Entry.Member> member : user.value().memberships()) {
        tenant(member.fields());
        roles(member.fields(), true);
        member.value().profiles().forEach(profile -> roles(profile.fields(), true));
      }
    }
  }

  /** The values are read again so that a mistake is told with the line of the very item. */
  private void tenant(Fields fields) {
    Optional<String> unused =
        fields.optional("tenant", Formats.KEY.andThen(slug -> among(tenants, slug, "tenant")));
  }

  private void roles(Fields fields, boolean inTenant) {
    List<String> unused = fields.list("roles", Formats.KEY.andThen(key -> role(key, inTenant)));
  }

  private String role(String key, boolean inTenant) {
    if (Role.BUILT_IN.contains(key) && !inTenant) {
      throw new IllegalArgumentException(
          "has \"" + key + "\", which is a rank in a tenant; put it under a membership");
    }
    return presets.contains(key)
        ? key
        : among(Stream.concat(Role.BUILT_IN.stream(), presets.stream()).toList(), key, "role");
  }

  private static String among(Collection<String> known, String name, String kind) {
    if (!known.contains(name)) {
      throw new IllegalArgumentException(
          "names \"%s\", but there is no such %s.%s"
              .formatted(name, kind, Spelling.suggestion(name, known)));
    }
    return name;
  }
}
