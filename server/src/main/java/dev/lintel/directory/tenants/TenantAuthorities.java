package dev.lintel.directory.tenants;

import dev.lintel.base.api.Authorities;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Policy;
import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Database;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/**
 * How far a caller's roles reach: over their token's tenant and, as far as they are inherited, its
 * descendants.
 */
@Component
final class TenantAuthorities implements Authorities {
  private final Tenants tenants;
  private final Database database;

  TenantAuthorities(Tenants tenants, Database database) {
    this.database = database;
    this.tenants = tenants;
  }

  @Override
  public Optional<Authority> in(String name, Caller caller) {
    return tenants.load(name).flatMap(tenant -> in(tenant, caller));
  }

  Optional<Authority> in(Tenant tenant, Caller caller) {
    if (caller.isPlatformAdmin()) {
      return Optional.of(Authority.full(tenant.id(), caller.actor()));
    }
    return roles(tenant, caller)
        .or(() -> Optional.ofNullable(caller.platformRole()).map(staff -> List.of()))
        .map(roles -> new Authority(tenant.id(), caller.actor(), Rank.highest(roles), false));
  }

  private Optional<List<String>> roles(Tenant tenant, Caller caller) {
    UUID own = caller.tenantId();
    if (own == null || !tenant.isActive() || !tenant.isWithin(own)) {
      return Optional.empty();
    } else if (tenant.id().equals(own)) {
      return Optional.of(caller.roles());
    }
    List<String> reaching =
        mayEnter(tenant, caller) ? inherited(tenants.get(own), caller) : List.of();
    return reaching.isEmpty() ? Optional.empty() : Optional.of(reaching);
  }

  /**
   * The tenant's own sign-in policy also holds for a caller whose roles or API key come from an
   * ancestor.
   */
  private static boolean mayEnter(Tenant tenant, Caller caller) {
    Caller.Self person = caller.person();
    return person == null
        ? !caller.isApiKey() || tenant.policy().equals(Policy.OPEN)
        : tenant.admits(person.signIn());
  }

  /** A machine or an API key has no membership, and passes down the roles that it was given. */
  private List<String> inherited(Tenant own, Caller caller) {
    Caller.Self person = caller.person();
    if (person == null) {
      return caller.roles().stream().filter(own.details().inheritedRoles()::contains).toList();
    }
    return database.ofPerson(
        person.userId(),
        () ->
            database.list(
                "select role from inheritable_roles(?) where from_id = ? or from_id = any(?::uuid[])",
                row -> row.text("role"),
                person.userId(),
                own.id(),
                own.ancestors()));
  }
}
