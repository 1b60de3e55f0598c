package dev.lintel.provisioning.manifest;

import dev.lintel.base.api.Rank;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Spelling;
import dev.lintel.directory.clients.Registration;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that the tenants and roles which a manifest names exist, in it or in the database. */
final class References {
  private final Manifest manifest;
  private final Tenants tenants;
  private final AccessModels accessModels;
  private final Map<String, Entry.Organisation> declared = new LinkedHashMap<>();
  private final Set<String> presets = new LinkedHashSet<>();
  private final Map<String, Set<String>> rolesByTenant = new HashMap<>();

  References(Manifest manifest, Tenants tenants, AccessModels accessModels) {
    this.manifest = manifest;
    this.tenants = tenants;
    this.accessModels = accessModels;
    manifest.tenants.forEach(entry -> declared.put(entry.value().tenant().slug(), entry.value()));
    manifest.rules.roles().forEach(role -> presets.add(role.value().key()));
    presets.addAll(accessModels.roleKeys(null));
  }

  void check() {
    manifest.rules.roles().forEach(role -> roles(role.fields(), "includes", null));
    for (Entry<Entry.Organisation> entry : manifest.tenants) {
      tenant(entry.fields(), "parent");
      roles(entry.fields(), "inherited_roles", "");
      entry
          .value()
          .rules()
          .roles()
          .forEach(role -> roles(role.fields(), "includes", entry.value().tenant().slug()));
    }
    for (Entry<Registration> client : manifest.clients) {
      tenant(client.fields(), "tenant");
      roles(client.fields(), "roles", client.value().client().tenant());
    }
    for (Entry<Entry.User> user : manifest.users) {
      roles(user.fields(), "roles", null);
      for (Entry<Entry.Belonging> member : user.value().memberships()) {
        tenant(member.fields(), "tenant");
        roles(member.fields(), "roles", member.value().tenant());
        member
            .value()
            .profiles()
            .forEach(profile -> roles(profile.fields(), "roles", member.value().tenant()));
      }
    }
  }

  /** The values are read again so that a mistake is told with the line of the very item. */
  private void tenant(Fields fields, String key) {
    Optional<String> unused =
        fields.optional(
            key,
            Formats.KEY.andThen(
                slug ->
                    declared.containsKey(slug) || stored(slug).isPresent()
                        ? slug
                        : among(
                            Stream.concat(
                                    declared.keySet().stream(),
                                    tenants.all().stream().map(Tenant::slug))
                                .toList(),
                            slug,
                            "tenant")));
  }

  private void roles(Fields fields, String key, @Nullable String tenant) {
    List<String> unused =
        fields.list(
            key,
            Formats.KEY.andThen(
                role -> {
                  if (Rank.ROLES.contains(role) && tenant == null && key.equals("roles")) {
                    throw new IllegalArgumentException(
                        "has \"" + role + "\", which is a rank in a tenant, and so needs one");
                  }
                  return Rank.ROLES.contains(role)
                      ? role
                      : among(
                          tenant == null
                              ? presets
                              : rolesByTenant.computeIfAbsent(tenant, this::rolesIn),
                          role,
                          "role");
                }));
  }

  private Set<String> rolesIn(String slug) {
    Set<String> roles = new LinkedHashSet<>(Rank.ROLES);
    roles.addAll(presets);
    Optional.ofNullable(declared.get(slug))
        .ifPresent(entry -> entry.rules().roles().forEach(role -> roles.add(role.value().key())));
    stored(slug).ifPresent(tenant -> roles.addAll(accessModels.roleKeys(tenant.id())));
    return roles;
  }

  private Optional<Tenant> stored(String slug) {
    return tenants.load(slug).filter(tenant -> tenant.slug().equals(slug));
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
