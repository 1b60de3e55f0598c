package dev.lintel.federation.oidc;

import dev.lintel.base.db.Database;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Identity;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.Providers;
import java.util.Locale;
import org.springframework.stereotype.Component;

/**
 * Entra's {@code sub} differs for each app registration, so the type microsoft knows people by
 * {@code oid}. Links that an entry of type oidc has made under {@code sub} carry over.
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

  /** A link keeps its sub for as long as an entry of type oidc might look for it. */
  Identity of(Identity bySub, String oid) {
    Identity byOid =
        new Identity(bySub.provider(), bySub.issuer(), oid.toLowerCase(Locale.ROOT), bySub.email());
    return database.transaction(
        () -> {
          if (identities.holder(byOid).isPresent() || identities.holder(bySub).isEmpty()) {
            return byOid;
          } else if (providers.all().stream()
              .map(Providers.Listed::provider)
              .anyMatch(
                  other ->
                      other.is(ProviderType.OIDC)
                          && other.settings().url().equals(bySub.issuer()))) {
            return bySub;
          }
          identities.changeSubject(bySub, byOid.subject());
          return byOid;
        });
  }
}
