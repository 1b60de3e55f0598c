package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.authn.sessions.Session;
import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Accounts;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Takes the place of the gate for a member of staff who is impersonating someone in this app. They
 * are told so on a page each time, since the app may not say it.
 */
@Component
public final class ImpersonationCheck {
  public static final String NAME = "impersonation";
  private static final String AS_ONESELF = "deny";

  private final Impersonations impersonations;
  private final Accounts accounts;

  ImpersonationCheck(Impersonations impersonations, Accounts accounts) {
    this.impersonations = impersonations;
    this.accounts = accounts;
  }

  public Optional<GrantState> running(Session session, SignInAttempt attempt) {
    return impersonations
        .runningIn(session)
        .filter(
            found ->
                found.grant().clientId().equals(attempt.client().clientId())
                    && !AS_ONESELF.equals(attempt.answer(NAME)));
  }

  /** Empty where the gate decides as usual. */
  public Optional<StepResult> check(
      SignInAttempt attempt, Optional<Session> session, Optional<GrantState> running) {
    String answer = attempt.answer(NAME);
    if (running.isEmpty()) {
      return session
          .filter(found -> attempt.client().clientId().equals(found.impersonatedIn()))
          .flatMap(found -> afterwards(found, answer));
    }
    GrantState grantState = running.get();
    Grant grant = grantState.grant();
    AuthorizationParameters parameters = attempt.parameters();
    if (differs(parameters.tenant(), grantState.tenant())
        || differs(parameters.profile(), grant.tenantContext().profile())
        || differs(parameters.subject(), grant.login().userId().toString())) {
      return Optional.of(
          StepResult.deny("The impersonation is of another person, tenant or profile."));
    } else if (grant.id().toString().equals(answer)) {
      return Optional.of(new StepResult.Pass(attempt));
    }
    return Optional.of(
        new StepResult.Ask(
            Page.of("impersonation")
                .with("id", grant.id())
                .with(
                    "other", accounts.find(grant.login().userId()).orElseThrow().person().label()),
            "interaction_required"));
  }

  public Optional<UUID> grant(GrantState running, SignInRequest request) {
    return impersonations.startCode(
        running.grant(), request.id(), request.scopes(), request.codeParameters());
  }

  /** Or they would land in the app as themselves, and take it for the other's view. */
  private Optional<StepResult> afterwards(Session session, @Nullable String answer) {
    if (!AS_ONESELF.equals(answer)) {
      return Optional.of(
          new StepResult.Ask(Page.of("impersonation-ended"), "interaction_required"));
    } else if (impersonations.runningIn(session).isEmpty()) {
      impersonations.forgetIn(session);
    }
    return Optional.empty();
  }

  private static boolean differs(@Nullable String asked, @Nullable String actual) {
    return asked != null && !asked.equals(actual);
  }
}
