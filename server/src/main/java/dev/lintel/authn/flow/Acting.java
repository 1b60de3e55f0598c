package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.authn.sessions.Session;
import dev.lintel.authn.sessions.Standing;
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
final class Acting {
  static final String NAME = "impersonation";
  private static final String AS_ONESELF = "deny";

  private final Impersonations impersonations;
  private final Accounts accounts;

  Acting(Impersonations impersonations, Accounts accounts) {
    this.impersonations = impersonations;
    this.accounts = accounts;
  }

  Optional<Standing> running(Session session, Visit visit) {
    return impersonations
        .runningIn(session)
        .filter(
            found ->
                found.grant().clientId().equals(visit.client().clientId())
                    && !AS_ONESELF.equals(visit.answer(NAME)));
  }

  /** Empty where the gate decides as usual. */
  Optional<Verdict> check(Visit visit, Optional<Session> session, Optional<Standing> running) {
    String answer = visit.answer(NAME);
    if (running.isEmpty()) {
      return session
          .filter(found -> visit.client().clientId().equals(found.impersonatedIn()))
          .flatMap(found -> afterwards(found, answer));
    }
    Standing standing = running.get();
    Grant grant = standing.grant();
    Wishes wishes = visit.wishes();
    if (differs(wishes.tenant(), standing.tenant())
        || differs(wishes.profile(), grant.seat().profile())
        || differs(wishes.subject(), grant.login().userId().toString())) {
      return Optional.of(
          Verdict.deny("The impersonation is of another person, tenant or profile."));
    } else if (grant.id().toString().equals(answer)) {
      return Optional.of(new Verdict.Pass(visit));
    }
    return Optional.of(
        new Verdict.Ask(
            Page.of("impersonation")
                .with("id", grant.id())
                .with(
                    "other", accounts.find(grant.login().userId()).orElseThrow().person().label()),
            "interaction_required"));
  }

  Optional<UUID> grant(Standing running, SignInRequest request) {
    return impersonations.startCode(
        running.grant(), request.id(), request.scopes(), request.terms());
  }

  /** Or they would land in the app as themselves, and take it for the other's view. */
  private Optional<Verdict> afterwards(Session session, @Nullable String answer) {
    if (!AS_ONESELF.equals(answer)) {
      return Optional.of(new Verdict.Ask(Page.of("impersonation-ended"), "interaction_required"));
    } else if (impersonations.runningIn(session).isEmpty()) {
      impersonations.forgetIn(session);
    }
    return Optional.empty();
  }

  private static boolean differs(@Nullable String asked, @Nullable String actual) {
    return asked != null && !asked.equals(actual);
  }
}
