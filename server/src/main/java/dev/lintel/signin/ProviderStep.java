package dev.lintel.signin;

import dev.lintel.accounts.Identities;
import dev.lintel.accounts.Identity;
import dev.lintel.members.Membership;
import dev.lintel.platform.Json;
import dev.lintel.providers.Providers;
import dev.lintel.sessions.Login;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * May the provider that they came through serve this tenant? It also makes a link that the person
 * signed in for.
 */
final class ProviderStep implements Step {
  /** Its answer is a {@link PendingLink}. */
  static final String LINK = "link";

  /**
   * An identity whose address is that of an account, and which is linked once the person has signed
   * in to that.
   */
  record PendingLink(UUID userId, Identity identity, String providerName) {
    static Optional<PendingLink> in(Map<String, String> answers) {
      return Optional.ofNullable(answers.get(LINK))
          .map(json -> Json.MAPPER.readValue(json, PendingLink.class));
    }
  }

  private final Providers providers;
  private final Identities identities;
  private final Freshness freshness;

  ProviderStep(Providers providers, Identities identities, Freshness freshness) {
    this.providers = providers;
    this.identities = identities;
    this.freshness = freshness;
  }

  @Override
  public Verdict check(Visit visit) {
    Membership membership = visit.membership();
    if ((visit.isForAccount() && membership == null)
        || providers.admit(
            visit.login().orElseThrow().method(),
            visit.client(),
            membership == null ? null : membership.tenant().slug())) {
      return new Verdict.Pass(visit);
    }
    return membership == null
        ? Verdict.deny("The person is not an active member of a tenant that their provider serves.")
        : StrengthStep.signInAgain("method");
  }

  @Override
  public void conclude(Visit visit) {
    Login login = visit.login().orElseThrow();
    PendingLink.in(visit.answers())
        .filter(
            link ->
                link.userId().equals(login.userId())
                    && CredentialsStep.PROVED.equals(visit.answer(CredentialsStep.NAME))
                    && freshness.isEnough(login.userId(), login.time(), login.hasTwoFactors()))
        .ifPresent(link -> identities.link(link.userId(), link.identity()));
  }
}
