package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Consents;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Login;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.legal.Decisions;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.RecoveryCodes;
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
  public record Outcome(StepResult result, SignInAttempt attempt) {}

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
      RecoveryCodes recoveryCodes,
      FirstAddresses addresses,
      Outbox outbox,
      Activations activations,
      StaffRule staff) {
    Step strength = new StrengthStep(accounts, methods, freshness, staff, recoveryCodes);
    steps =
        List.of(
            new CredentialsStep(clock),
            new LinkStep(accounts, freshness),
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
   * The tenant context that a refresh may switch to. Empty if a step refuses or would need a page.
   *
   * @param tenant null to stay in the grant's tenant
   */
  public Optional<TenantContext> switchContext(
      Client client, GrantState grantState, @Nullable String tenant, @Nullable String profile) {
    Grant grant = grantState.grant();
    return withoutPages(
        client,
        grant.login(),
        grant.scopes(),
        grant.tenantContext(),
        tenant == null ? grantState.tenant() : tenant,
        profile);
  }

  public Optional<TenantContext> withoutPages(
      Client client,
      Login login,
      List<String> scopes,
      TenantContext last,
      @Nullable String tenant,
      @Nullable String profile) {
    AuthorizationParameters parameters =
        new AuthorizationParameters(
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
    SignInAttempt attempt =
        new SignInAttempt(
            client, parameters, Map.of(), Optional.of(login), last, null, false, null, null);
    return evaluate(attempt).result() instanceof StepResult.Pass pass
        ? Optional.of(pass.attempt().tenantContext())
        : Optional.empty();
  }

  /** The first result that is not a pass, and the attempt as the steps before it left it. */
  public Outcome evaluate(SignInAttempt arriving) {
    SignInAttempt attempt = arriving;
    for (Step step : steps) {
      StepResult result = step.check(attempt);
      if (!(result instanceof StepResult.Pass pass)) {
        return new Outcome(result, attempt);
      }
      attempt = pass.attempt();
    }
    return new Outcome(new StepResult.Pass(attempt), attempt);
  }

  public void conclude(SignInAttempt attempt) {
    steps.forEach(step -> step.conclude(attempt));
  }
}
