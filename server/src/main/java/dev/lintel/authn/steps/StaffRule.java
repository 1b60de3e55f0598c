package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.config.Development;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.users.Accounts;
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

  boolean demandsSecondFactor(SignInAttempt attempt) {
    return enforced
        && attempt.parameters().scopes().contains(Scopes.ADMIN)
        && stored(attempt.login().orElseThrow()) != null;
  }

  private @Nullable String stored(Login login) {
    return login.isConfined()
        ? null
        : accounts.find(login.userId()).orElseThrow().person().platformRole();
  }
}
