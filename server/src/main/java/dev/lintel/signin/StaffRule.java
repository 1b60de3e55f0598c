package dev.lintel.signin;

import dev.lintel.accounts.Accounts;
import dev.lintel.clients.Scopes;
import dev.lintel.platform.Development;
import dev.lintel.sessions.Login;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Outside {@code dev}, a platform role counts only after a sign-in with two factors or a passkey.
 * It never counts in a confined session.
 */
@Service
public final class StaffRule {
  private final Accounts accounts;
  private final boolean enforced;

  StaffRule(Accounts accounts, Optional<Development> development) {
    this.accounts = accounts;
    this.enforced = development.isEmpty();
  }

  /** The one that the person has now, if this sign-in may use it. */
  public @Nullable String platformRole(Login login) {
    return enforced && !login.hasTwoFactors() ? null : stored(login);
  }

  boolean demandsSecondFactor(Visit visit) {
    return enforced
        && visit.wishes().scopes().contains(Scopes.ADMIN)
        && stored(visit.login().orElseThrow()) != null;
  }

  private @Nullable String stored(Login login) {
    return login.isConfined()
        ? null
        : accounts.find(login.userId()).orElseThrow().person().platformRole();
  }
}
