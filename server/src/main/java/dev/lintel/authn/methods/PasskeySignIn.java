package dev.lintel.authn.methods;

import dev.lintel.authn.flow.FactorForms;
import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.SignInMethod;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Passkeys;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Signs in with a passkey, which says by itself whose it is. */
@Component
final class PasskeySignIn implements SignInMethod {
  private final FactorForms forms;
  private final Passkeys passkeys;
  private final Accounts accounts;
  private final SessionOpener sessionOpener;
  private final Database database;
  private final Clock clock;

  PasskeySignIn(
      FactorForms forms,
      Passkeys passkeys,
      Accounts accounts,
      SessionOpener sessionOpener,
      Database database,
      Clock clock) {
    this.forms = forms;
    this.passkeys = passkeys;
    this.accounts = accounts;
    this.sessionOpener = sessionOpener;
    this.database = database;
    this.clock = clock;
  }

  @Override
  public LoginMethod name() {
    return LoginMethod.PASSKEY;
  }

  @Override
  public boolean isSetUpFor(Account account) {
    return accounts.factors(account.id()).passkey();
  }

  @Override
  public void offer(SignInPage signIn) {
    forms.offerPasskey(signIn.request(), signIn.response(), signIn.page(), null);
  }

  Flow attempt(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    String credential = Parameters.find(request, "credential").orElse("");
    Optional<String> challenge = forms.spendChallenge(request, null);
    if (challenge.isEmpty()) {
      return flow.withError(Flow.FormError.of("passkey"));
    }
    return database.transaction(
        () -> {
          Passkeys.Signer signer = passkeys.verify(challenge.get(), credential).orElse(null);
          if (signer == null) {
            sessionOpener.recordFailure(flow, null, name(), "wrong_passkey", null);
            return flow.withError(Flow.FormError.of("passkey"));
          } else if (!accounts.find(signer.userId()).orElseThrow().isActive(clock.instant())) {
            sessionOpener.recordFailure(flow, signer.userId(), name(), "account_disabled", null);
            return flow.withError(Flow.FormError.of("disabled"));
          }
          return sessionOpener.admit(
              request, response, flow, signer.userId(), name(), List.of(signer.amr(), Login.MFA));
        });
  }
}
