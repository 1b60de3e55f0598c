package dev.lintel.protocol.token;

import dev.lintel.base.input.Problem;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Account;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Finds the tenant and profile for an impersonation or a token preview. */
@Component
final class TenantContexts {
  private final Memberships memberships;

  TenantContexts(Memberships memberships) {
    this.memberships = memberships;
  }

  /** As at a sign-in, a tenant or profile may be left out only if the person has just one. */
  TenantContext of(Account account, @Nullable String tenant, Optional<String> profile) {
    List<Membership> found = memberships.activeFor(account.id(), tenant);
    if (found.isEmpty() && tenant == null && profile.isEmpty()) {
      return TenantContext.NONE;
    } else if (found.size() != 1) {
      throw found.isEmpty()
          ? noAccess()
          : Problem.invalid("tenant is needed, since the person has several tenants.");
    }
    List<Profile> profiles = found.get(0).profiles();
    if (profile.isEmpty() && profiles.size() > 1) {
      throw Problem.invalid("profile is needed, since the person has several profiles there.");
    }
    return new TenantContext(
        found.get(0).tenant().id(),
        profile.or(() -> profiles.stream().findFirst().map(Profile::key)).orElse(null));
  }

  static Problem noAccess() {
    return Problem.conflict(
        "no_access", "The person could not sign in to this app, tenant and profile themselves.");
  }
}
