package dev.lintel.authn.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.Gate;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.db.Database;
import dev.lintel.trail.hooks.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/**
 * Ends a sign-in that has passed the gate: asks the hooks, stores the answers and starts the grant.
 */
@Component
final class SignInGrants {
  private final Gate gate;
  private final Sessions sessions;
  private final Grants grants;
  private final SignInHooks hooks;
  private final Database database;

  SignInGrants(Gate gate, Sessions sessions, Grants grants, SignInHooks hooks, Database database) {
    this.gate = gate;
    this.sessions = sessions;
    this.grants = grants;
    this.hooks = hooks;
    this.database = database;
  }

  /** Empty if the request's code was redeemed already. It throws {@link Verdict.Refused}. */
  Optional<UUID> start(Flow flow, Session session, SignInAttempt attempt) {
    SignInRequest request = flow.request();
    // A page's address can be passed on, and another's approval must not replace this one.
    UUID requestId =
        request.callback().device() == null
            ? request.id()
            : UUID.nameUUIDFromBytes((request.id() + " " + session.id()).getBytes(UTF_8));
    if (hooks.exist() && grants.isRedeemed(requestId)) {
      return Optional.empty();
    }
    List<String> claims = Grant.withHookClaims(request.claims(), hooks.claims(flow, attempt));
    return database.transaction(
        () -> {
          // A client's own tenant was no one's choice, so it does not replace the last one.
          boolean chosen =
              attempt.client().tenant() == null || session.lastContext().tenantId() == null;
          sessions.remember(session, chosen ? attempt.tenantContext() : session.lastContext());
          gate.conclude(attempt);

          return grants.start(
              requestId,
              request.clientId(),
              session.login(),
              attempt.tenantContext(),
              request.scopes(),
              claims,
              request.codeParameters());
        });
  }
}
