package dev.lintel.ui.selfservice;

import dev.lintel.authn.steps.Methods;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.users.Identities;
import dev.lintel.federation.connections.Providers;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.springframework.stereotype.Component;

/** Keeps people from removing the last thing that they can sign in with. */
@Component
final class WaysIn {
  private final SessionGuard signedIn;
  private final Identities identities;
  private final Providers providers;
  private final Methods methods;

  WaysIn(SessionGuard signedIn, Identities identities, Providers providers, Methods methods) {
    this.signedIn = signedIn;
    this.identities = identities;
    this.providers = providers;
    this.methods = methods;
  }

  /** Returns what the {@code removal} does: whether there was such a thing. */
  boolean remove(UUID userId, UUID sessionId, BooleanSupplier removal) {
    return signedIn.change(
        userId,
        sessionId,
        () -> {
          boolean removed = removal.getAsBoolean();
          if (removed && !hasOne(userId)) {
            throw Problem.conflict(
                "last_way_in", "This is the account's last way to sign in. Add another first.");
          }
          return removed;
        });
  }

  private boolean hasOne(UUID userId) {
    return !methods.of(userId).isEmpty()
        || identities.of(userId).stream().anyMatch(this::stillOpens);
  }

  /** An entry may have been disabled, or pointed at another issuer. */
  private boolean stillOpens(Identities.Link link) {
    return providers.active().stream().anyMatch(provider -> provider.accepts(link));
  }
}
