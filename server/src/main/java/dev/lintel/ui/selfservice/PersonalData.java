package dev.lintel.ui.selfservice;

import dev.lintel.authn.sessions.SignedIn;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.legal.Decisions;
import dev.lintel.directory.members.OwnMemberships;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Identities;
import dev.lintel.provisioning.activation.Activations;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** A person's data as a whole: to take away, or to delete. */
@Component
final class PersonalData {
  private final Overview overview;
  private final Attributes attributes;
  private final SignedIn signedIn;
  private final Decisions decisions;
  private final OwnMemberships ownMemberships;
  private final AccountDeletions deletions;

  private final Audit audit;
  private final Identities identities;
  private final Activations activations;

  PersonalData(
      Overview overview,
      Attributes attributes,
      SignedIn signedIn,
      Decisions decisions,
      OwnMemberships ownMemberships,
      AccountDeletions deletions,
      Audit audit,
      Identities identities,
      Activations activations) {
    this.activations = activations;
    this.identities = identities;
    this.overview = overview;
    this.attributes = attributes;
    this.signedIn = signedIn;
    this.decisions = decisions;
    this.ownMemberships = ownMemberships;
    this.deletions = deletions;

    this.audit = audit;
  }

  /** Nothing in it is masked, and nothing in it lets anyone in. */
  Map<String, Object> export(Account account, boolean withInsurance) {
    UUID id = account.id();
    audit.recordAlone(Event.of("user.exported", Actor.user(id), "user", id));
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("account", overview.me(account, Confinement.NONE));
    data.put("attributes", attributes.released(id, attribute -> true));
    identities
        .insurance(id)
        .filter(insurance -> withInsurance)
        .ifPresent(insurance -> data.put("insurance", insurance));
    data.put("cycles", activations.cycles(id, null));
    data.put("devices", signedIn.devices(id));
    data.put("apps", overview.apps(id, Confinement.NONE));
    data.put("legal_decisions", decisions.history(id));
    return data;
  }

  /** Refuses for the last owner of a tenant, and for the last platform admin. */
  void delete(UUID userId) {
    deletions.close(userId, Actor.user(userId));
  }

  List<String> tenantsNeedingOwner(UUID userId) {
    return ownMemberships.orphanedWithout(userId);
  }
}
