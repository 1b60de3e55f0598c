package dev.lintel.signin;

import dev.lintel.clients.Client;
import dev.lintel.sessions.Consents;
import dev.lintel.sessions.Grant;
import dev.lintel.sessions.Standing;
import dev.lintel.tenants.Memberships;
import dev.lintel.tenants.Seat;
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
  private final List<Step> steps;

  Gate(Clock clock, Memberships memberships, Consents consents) {
    steps =
        List.of(
            new CredentialsStep(clock),
            new TenantStep(memberships),
            new ProfileStep(),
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
    String wanted = tenant == null ? standing.tenant() : tenant;
    Wishes wishes = new Wishes(grant.scopes(), Set.of(), null, null, null, wanted, profile);
    Visit visit =
        new Visit(
            client, wishes, Map.of(), Optional.of(grant.login()), grant.seat(), false, null, null);
    return walk(visit) instanceof Verdict.Pass pass
        ? Optional.of(pass.visit().seat())
        : Optional.empty();
  }

  Verdict walk(Visit visit) {
    Verdict verdict = new Verdict.Pass(visit);
    for (Step step : steps) {
      if (verdict instanceof Verdict.Pass pass) {
        verdict = step.check(pass.visit());
      }
    }
    return verdict;
  }

  void conclude(Visit visit) {
    steps.forEach(step -> step.conclude(visit));
  }
}
