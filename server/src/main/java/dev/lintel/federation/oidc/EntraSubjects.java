package dev.lintel.federation.oidc;

import dev.lintel.base.db.Database;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Identity;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.Providers;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/**
 * Entra's {@code sub} differs for each app registration, so the type microsoft knows people by
 * {@code oid}. Links carry over when an entry changes its type or its issuer.
 */
@Component
final class EntraSubjects {
  private final Providers providers;
  private final Identities identities;
  private final Database database;

  EntraSubjects(Providers providers, Identities identities, Database database) {
    this.providers = providers;
    this.identities = identities;
    this.database = database;
  }

  /**
   * An entry for any directory has subjects of its own. Otherwise a link that was made through a
   * confined entry would also open the account, unconfined, through that one.
   */
  Identity of(Provider provider, Identity bySub, JsonNode idToken) {
    String oid = idToken.path("oid").stringValue().toLowerCase(Locale.ROOT);
    Identity inOne = with(bySub, oid);
    Identity inAny = with(bySub, idToken.path("tid").stringValue() + "/" + oid);
    boolean one = provider.settings().soleIssuer().isPresent();
    Identity own = one ? inOne : inAny;
    return database.transaction(
        () -> {
          Optional<UUID> holder = identities.holder(own);
          Identity former =
              Stream.of(bySub, one ? inAny : inOne)
                  .filter(
                      link ->
                          identities
                              .lastProvider(link)
                              .filter(
                                  key -> key.equals(provider.key()) || (one && link.equals(bySub)))
                              .isPresent())
                  .findFirst()
                  .orElse(null);
          if (former == null || identities.holder(former).equals(holder)) {
            return own;
          } else if (holder.isPresent() || (former.equals(bySub) && hasOidcEntry(bySub.issuer()))) {
            // Another account came of trying another entry, or an oidc entry still needs the sub.
            return former;
          }
          identities.changeSubject(former, own.subject());
          return own;
        });
  }

  private boolean hasOidcEntry(String issuer) {
    return providers.all().stream()
        .map(Providers.Listed::provider)
        .anyMatch(other -> other.is(ProviderType.OIDC) && other.settings().url().equals(issuer));
  }

  private static Identity with(Identity identity, String subject) {
    return new Identity(identity.provider(), identity.issuer(), subject, identity.email());
  }
}
