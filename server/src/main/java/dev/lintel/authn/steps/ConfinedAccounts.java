package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.SignedIn;
import dev.lintel.base.api.Confinement;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Passwords;
import dev.lintel.directory.users.Person;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Service;

/**
 * Tells the accounts that have nothing outside a provider's reach, and so need no protection from
 * it.
 */
@Service
public final class ConfinedAccounts {
  private final Accounts accounts;
  private final Passwords passwords;
  private final Identities identities;
  private final Memberships memberships;
  private final Tenants tenants;
  private final AccessModels accessModels;
  private final SignedIn signedIn;

  ConfinedAccounts(
      Accounts accounts,
      Passwords passwords,
      Identities identities,
      Memberships memberships,
      Tenants tenants,
      AccessModels accessModels,
      SignedIn signedIn) {
    this.accounts = accounts;
    this.passwords = passwords;
    this.identities = identities;
    this.memberships = memberships;
    this.tenants = tenants;
    this.accessModels = accessModels;
    this.signedIn = signedIn;
  }

  /** Whether a sign-in may edit, export and delete the account as a whole. */
  public boolean speaksForAll(UUID userId, Confinement confinement) {
    return !confinement.isConfined() || hasOnlyOneLink(userId, confinement);
  }

  /**
   * Whether it has no way in but one link, and no role, tenant or app outside the confinement. An
   * authenticator app is no way in, and the gate asks for it.
   */
  public boolean hasOnlyOneLink(UUID userId, Confinement confinement) {
    Person person = accounts.find(userId).orElseThrow().person();

    List<UUID> joined = memberships.tenantsOf(userId);
    return identities.of(userId).size() == 1
        // Or a provider could link a stranger's account by its address, and then delete it.
        && !identities.isOutsider(userId)
        && !passwords.isSet(userId)
        && !accounts.factors(userId).passkey()
        && !person.phoneNumberVerified()
        && person.platformRole() == null
        && accessModels
            .of(null)
            .installationWideRoles(person.roles(), confinement)
            .containsAll(person.roles())
        && joined.stream().allMatch(id -> confinement.covers(tenants.get(id).slug()))
        && signedIn.apps(userId).equals(signedIn.apps(userId, confinement));
  }

  /** Whether it also has no tenant and no app at all, and so is worth no more than a new one. */
  boolean isEmpty(UUID userId, Confinement confinement) {
    return hasOnlyOneLink(userId, confinement)
        && memberships.tenantsOf(userId).isEmpty()
        && signedIn.apps(userId).isEmpty();
  }
}
