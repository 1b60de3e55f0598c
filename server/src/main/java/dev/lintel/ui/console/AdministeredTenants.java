package dev.lintel.ui.console;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.api.Rank;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** The tenants that a person may administer. */
@Component
final class AdministeredTenants {
  /** A tenant, with the profile of the highest rank that the person has there. */
  record Entry(String slug, String name, TenantContext tenantContext, List<String> roles) {}

  private final Memberships memberships;

  AdministeredTenants(Memberships memberships) {
    this.memberships = memberships;
  }

  /** Parent tenants come before their children. */
  List<Entry> all(Login login) {
    return memberships.activeFor(login.userId(), null, login.confinement()).stream()
        .sorted(Comparator.comparingInt(membership -> membership.tenant().ancestors().size()))
        .flatMap(membership -> ifAdmin(membership).stream())
        .toList();
  }

  Optional<Entry> find(Login login, String slug) {
    return memberships.activeFor(login.userId(), slug, login.confinement()).stream()
        .findFirst()
        .flatMap(AdministeredTenants::ifAdmin);
  }

  private static Optional<Entry> ifAdmin(Membership membership) {
    Optional<Profile> profile =
        membership.profiles().stream()
            .max(Comparator.comparing(each -> Rank.highest(each.roles())));
    List<String> roles =
        Stream.concat(
                membership.roles().stream(),
                profile.stream().flatMap(each -> each.roles().stream()))
            .toList();
    Tenant tenant = membership.tenant();
    return Rank.highest(roles).isAtLeast(Rank.ADMIN)
        ? Optional.of(
            new Entry(
                tenant.slug(),
                tenant.name(),
                new TenantContext(tenant.id(), profile.map(Profile::key).orElse(null)),
                roles))
        : Optional.empty();
  }
}
