package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.authn.sessions.Standing;
import dev.lintel.protocol.logout.Logouts;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Spends a new grant for its first tokens, whichever way it began. */
@Component
final class FirstTokens {
  private final Grants grants;
  private final TokenMint mint;
  private final Impersonations impersonations;
  private final Logouts logouts;
  private final Clock clock;

  FirstTokens(
      Grants grants, TokenMint mint, Impersonations impersonations, Logouts logouts, Clock clock) {
    this.grants = grants;
    this.mint = mint;
    this.impersonations = impersonations;
    this.logouts = logouts;
    this.clock = clock;
  }

  /** Empty if another request was quicker. */
  Optional<IssuedTokens> issue(AuthenticatedClient caller, Standing standing) {
    Grant grant = standing.grant();
    Instant end =
        grant.impersonator() == null
            ? mint.grantEnd(caller.client(), grant, clock.instant())
            : impersonations
                .endOf(grant)
                .orElseThrow(() -> Handler.invalidGrant("The impersonation has ended."));
    IssuedTokens tokens = mint.forPerson(caller, standing, grant.scopes(), 1, end);
    logouts.expect(caller.client(), grant.login());
    return grants.advance(grant, grant.seat(), end, caller.binding())
        ? Optional.of(tokens)
        : Optional.empty();
  }
}
