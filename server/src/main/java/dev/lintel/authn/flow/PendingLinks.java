package dev.lintel.authn.flow;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.authn.steps.Freshness;
import dev.lintel.authn.steps.PendingLink;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Identities;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Links an identity to the account that it matches, once the person has signed in to that. */
@Component
final class PendingLinks {
  private final Identities identities;
  private final Accounts accounts;
  private final Sessions sessions;
  private final Freshness freshness;
  private final Limits limits;
  private final Database database;
  private final Clock clock;

  PendingLinks(
      Identities identities,
      Accounts accounts,
      Sessions sessions,
      Freshness freshness,
      Limits limits,
      Database database,
      Clock clock) {
    this.identities = identities;
    this.accounts = accounts;
    this.sessions = sessions;
    this.freshness = freshness;
    this.limits = limits;
    this.database = database;
    this.clock = clock;
  }

  /**
   * Makes the link if the account is proved by now, and returns the flow without it. The session
   * then goes on as the sign-in through the provider, which is what the person set out to do.
   */
  Flow settle(Flow flow, Login login) {
    PendingLink link = PendingLink.in(flow.answers()).orElseThrow();
    if (!login.sessionId().equals(flow.sessionId())
        || !CredentialsStep.PROVED.equals(flow.answers().get(CredentialsStep.NAME))) {
      return flow;
    }
    Instant until =
        requireNonNullElse(link.until(), flow.request().receivedAt().plus(PendingLink.LIFETIME));
    String once = "link " + flow.request().id() + " " + flow.answers().get(PendingLink.NAME);
    if (!link.userId().equals(login.userId())
        || clock.instant().isAfter(until)
        || limits.wasUsed(once)) {
      return flow.without(PendingLink.NAME);
    } else if (!freshness.isEnough(login)) {
      return flow;
    }
    database.inTransaction(
        () -> {
          identities.holder(link.identity());
          accounts.lock(login.userId());
          // Under both locks, so that a reset either comes first or ends the session afterwards.
          if (sessions.isLive(login.sessionId())
              && limits.isFirstUse(once, until)
              && identities.link(link.userId(), link.identity())) {
            identities.confirm(link.identity());
            identities.refresh(link.identity(), link.insurance());
            Optional.ofNullable(link.proof())
                .ifPresent(
                    proof -> sessions.continueAs(login.sessionId(), withFactorsOf(login, proof)));
          }
        });
    return flow.without(PendingLink.NAME);
  }

  /** A second factor that was just shown is not asked for again. */
  private static Sessions.Proof withFactorsOf(Login login, Sessions.Proof proof) {
    List<String> amr =
        login.hasTwoFactors()
            ? Stream.concat(proof.amr().stream(), login.amr().stream()).distinct().toList()
            : proof.amr();
    return new Sessions.Proof(
        proof.userId(), proof.method(), amr, login.time(), proof.gesundheitsId(), false);
  }
}
