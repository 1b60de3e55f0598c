package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Consents;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Standing;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.legal.Decisions;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.tenants.Seat;
import dev.lintel.directory.users.Accounts;
import dev.lintel.provisioning.activation.Activations;
import dev.lintel.provisioning.invitations.Offers;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The one list of steps that every way in must pass. It is walked from the top each time. */
@Service
public final class Gate {
  record Outcome(Verdict verdict, Visit visit) {}

  private final List<Step> steps;

  Gate(
      Clock clock,
      Memberships memberships,
      Consents consents,
      Accounts accounts,
      Methods methods,
      Freshness freshness,
      Decisions decisions,
      Offers offers,
      LinkStep link,
      FirstAddresses addresses,
      Outbox outbox,
      Activations activations,
      StaffRule staff) {
    Step strength = new StrengthStep(accounts, methods, freshness, staff);
    steps =
        List.of(
            new CredentialsStep(clock),
            link,
            new AccountStep(freshness),
            strength,
            new LegalStep(decisions),
            new AddressStep(addresses, outbox),
            new OfferStep(offers, accounts),
            new TenantStep(memberships),
            strength,
            new ProfileStep(),
            new ActivationStep(activations),
            new DeviceStep(),
            new ConsentStep(consents),
            new ContinueStep());
  }

  /**
   * The seat that a refresh may switch to. Empty if a step refuses or would need a page.
   *
   * @param tenant null to stay in the grant's tenant
   */
  public Optional<Seat> switchSeat(
      Client client, Standing standing, @Nullable String tenant, @Nullable String profile) {
    Grant grant = standing.grant();
    return withoutPages(
        client,
        grant.login(),
        grant.scopes(),
        grant.seat(),
        tenant == null ? standing.tenant() : tenant,
        profile);
  }

  Optional<Seat> withoutPages(
      Client client,
      Login login,
      List<String> scopes,
      Seat last,
      @Nullable String tenant,
      @Nullable String profile) {
    Wishes wishes =
        new Wishes(
            scopes,
            Set.of(Prompt.NONE),
            null,
            false,
            null,
            null,
            tenant,
            profile,
            null,
            null,
            null);
    Visit visit =
        new Visit(client, wishes, Map.of(), Optional.of(login), last, null, false, null, null);
    return walk(visit).verdict() instanceof Verdict.Pass pass
        ? Optional.of(pass.visit().seat())
        : Optional.empty();
  }

  /** The first verdict that is not a pass, and the visit as far as it got. */
  Outcome walk(Visit arriving) {
    Visit visit = arriving;
    for (Step step : steps) {
      Verdict verdict = step.check(visit);
      if (!(verdict instanceof Verdict.Pass pass)) {
        return new Outcome(verdict, visit);
      }
      visit = pass.visit();
    }
    return new Outcome(new Verdict.Pass(visit), visit);
  }

  void conclude(Visit visit) {
    steps.forEach(step -> step.conclude(visit));
  }
}
