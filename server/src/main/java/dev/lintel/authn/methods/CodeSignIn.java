package dev.lintel.authn.methods;

import dev.lintel.authn.flow.CodeVerification;
import dev.lintel.authn.flow.CodeVerifications;
import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.flow.SignInBranding;
import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.FirstAddresses;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Codes;
import dev.lintel.directory.users.Contacts;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.FirstVerification;
import dev.lintel.directory.users.Lockouts;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Signs in with a code alone. An address without an account gets one, if it was sent a code. */
@Component
final class CodeSignIn {
  private final Codes codes;
  private final Accounts accounts;
  private final Lockouts lockouts;
  private final SessionOpener sessionOpener;
  private final SignInBranding branding;
  private final Clock clock;
  private final FirstVerification verification;
  private final FirstAddresses firstAddresses;
  private final Contacts contacts;
  private final CodeVerifications codeVerifications;
  private final SignInHooks hooks;

  CodeSignIn(
      Codes codes,
      Accounts accounts,
      Lockouts lockouts,
      SessionOpener sessionOpener,
      SignInBranding branding,
      Clock clock,
      FirstVerification verification,
      FirstAddresses firstAddresses,
      Contacts contacts,
      CodeVerifications codeVerifications,
      SignInHooks hooks) {
    this.codes = codes;
    this.accounts = accounts;
    this.lockouts = lockouts;
    this.sessionOpener = sessionOpener;
    this.branding = branding;
    this.clock = clock;
    this.verification = verification;
    this.firstAddresses = firstAddresses;
    this.contacts = contacts;
    this.codeVerifications = codeVerifications;
    this.hooks = hooks;
  }

  Flow finish(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      CodeVerification codeVerification,
      UUID codeId) {
    Flow over = codeVerification.startAgain(flow);
    Codes.Proof proof = codes.proof(codeId).orElse(null);
    if (proof == null) {
      return over;
    }
    boolean byMail = proof.address().contains("@");
    LoginMethod method = byMail ? LoginMethod.EMAIL_CODE : LoginMethod.SMS_CODE;
    return hooks.registering(
        flow,
        method,
        () ->
            spend(codeId, proof)
                ? account(request, flow, proof)
                    .map(
                        id ->
                            sessionOpener.admit(
                                request,
                                response,
                                flow,
                                id,
                                method,
                                List.of(byMail ? "otp" : "sms")))
                    .orElse(over)
                : over);
  }

  /**
   * Empty if the address has changed hands, or the account has stopped, since the code was sent.
   */
  private Optional<UUID> account(HttpServletRequest request, Flow flow, Codes.Proof proof) {

    if (proof.userId() == null) {
      return newAddress(request, flow, proof.address());
    }
    Account account = accounts.findByAddress(proof.address()).orElse(null);
    if (account == null
        || !account.id().equals(proof.userId())
        || !account.isActive(clock.instant())
        || lockouts.isLocked(account.id())) {
      return Optional.empty();
    }
    if (proof.address().contains("@")) {
      verification.verify(account, sessionOpener.isSignedInAs(request, account.id()));
    }
    return Optional.of(account.id());
  }

  /** It goes to the account that the browser is signed in to, if that was waiting for it. */
  private Optional<UUID> newAddress(HttpServletRequest request, Flow flow, String address) {
    Optional<UUID> waiting =
        sessionOpener
            .present(request)
            .filter(login -> firstAddresses.isAwaited(login, address))
            .map(Login::userId);
    if (waiting.isPresent()) {
      return waiting.filter(id -> contacts.change(id, address));
    }
    return codeVerifications.mayRegister(address)
        ? accounts.register(
            address,
            new Details(null, null, branding.languages(request, flow, null), null, null, Map.of()))
        : Optional.empty();
  }

  /**
   * The account is locked first, so that an undo which takes the address away comes wholly before
   * this, or after it.
   */
  private boolean spend(UUID codeId, Codes.Proof proof) {
    Optional.ofNullable(proof.userId()).ifPresent(accounts::lock);
    return codes.spend(codeId, proof);
  }
}
