package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.protocol.logout.Logouts;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Spends a new grant for its first tokens, whichever way it began. */
@Component
public final class FirstTokens {
  private final Grants grants;
  private final TokenIssuer tokenIssuer;
  private final Impersonations impersonations;
  private final Logouts logouts;
  private final Clock clock;

  FirstTokens(
      Grants grants,
      TokenIssuer tokenIssuer,
      Impersonations impersonations,
      Logouts logouts,
      Clock clock) {
    this.grants = grants;
    this.tokenIssuer = tokenIssuer;
    this.impersonations = impersonations;
    this.logouts = logouts;
    this.clock = clock;
  }

  /** Empty if another request was quicker. */
  public Optional<IssuedTokens> issue(AuthenticatedClient caller, GrantState grantState) {
    Grant grant = grantState.grant();
    Instant end =
        grant.impersonator() == null
            ? tokenIssuer.grantEnd(caller.client(), grant, clock.instant())
            : impersonations
                .endOf(grant)
                .orElseThrow(() -> Handler.invalidGrant("The impersonation has ended."));
    IssuedTokens tokens = tokenIssuer.forPerson(caller, grantState, grant.scopes(), 1, end);
    logouts.expect(caller.client(), grant.login());
    return grants.advance(grant, grant.tenantContext(), end, caller.binding())
        ? Optional.of(tokens)
        : Optional.empty();
  }
}
