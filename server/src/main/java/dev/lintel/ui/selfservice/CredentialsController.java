package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.authn.flow.FactorForms;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.users.Authenticators;
import dev.lintel.directory.users.Passkeys;
import dev.lintel.directory.users.RecoveryCodes;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Password, authenticator app and passkeys. All of it needs a fresh sign-in. */
@Controller
@RequestMapping(Routes.ACCOUNT)
final class CredentialsController {
  private static final String PASSWORD = "/password";
  private static final String AUTHENTICATOR = "/authenticator";
  private static final String PASSKEYS = "/passkeys";
  private static final int MAX_NAME = 60;

  private final SessionGuard signedIn;
  private final AccountPageSupport pages;
  private final PasswordChanges passwords;
  private final Authenticators authenticators;
  private final Passkeys passkeys;
  private final FactorForms forms;
  private final Sessions sessions;
  private final SessionCookie cookie;
  private final RecoveryCodes recoveryCodes;
  private final AccountGate gate;

  CredentialsController(
      AccountPageSupport pages,
      PasswordChanges passwords,
      Authenticators authenticators,
      Passkeys passkeys,
      FactorForms forms,
      Sessions sessions,
      SessionCookie cookie,
      SessionGuard signedIn,
      RecoveryCodes recoveryCodes,
      AccountGate gate) {
    this.signedIn = signedIn;
    this.pages = pages;
    this.passwords = passwords;
    this.authenticators = authenticators;
    this.passkeys = passkeys;
    this.forms = forms;
    this.sessions = sessions;
    this.cookie = cookie;
    this.recoveryCodes = recoveryCodes;
    this.gate = gate;
  }

  @RequestMapping(
      path = PASSWORD,
      method = {RequestMethod.GET, RequestMethod.POST})
  @AccountRoute(needs = Needs.FRESH_SIGN_IN, returnTo = PASSWORD)
  Optional<Page> password(Call call) {
    Page form =
        Page.of("account-password")
            .with("least", passwords.minLength())
            .with("name", call.account().person().signInName().orElse(null));
    if (!call.isPost()) {
      return Optional.of(form);
    }
    return passwords
        .change(call.account(), call.sessionId(), call.field("password"))
        .map(fault -> AccountPageSupport.again(form, "password", fault))
        .orElseGet(() -> pages.done(call, "saved"));
  }

  @RequestMapping(
      path = AUTHENTICATOR,
      method = {RequestMethod.GET, RequestMethod.POST})
  @AccountRoute(needs = Needs.FRESH_SIGN_IN, returnTo = AUTHENTICATOR)
  Optional<Page> authenticator(Call call) {
    if (!call.isPost()) {
      return Optional.of(authenticatorPage(call));
    }
    return switch (call.field("action")) {
      case "remove" -> pages.goTo(call, RemovalController.question("authenticator", ""));
      case "renew" ->
          showCodes(call, whileSignedIn(call, () -> recoveryCodes.renew(call.userId())));
      default -> setUp(call);
    };
  }

  @RequestMapping(
      path = PASSKEYS,
      method = {RequestMethod.GET, RequestMethod.POST})
  @AccountRoute(needs = Needs.FRESH_SIGN_IN, returnTo = PASSKEYS)
  Optional<Page> passkeys(Call call) {
    if (!call.isPost()) {
      return Optional.of(passkeysPage(call));
    }
    String name = call.field("name").replaceAll("\\p{Cc}", " ").strip();
    if (name.codePointCount(0, name.length()) > MAX_NAME) {
      return Optional.of(passkeysPage(call).status(400).with("setback", "passkey_name"));
    }
    String label = name.isEmpty() ? "Passkey" : name;
    return switch (call.field("action")) {
      case "remove" -> pages.goTo(call, RemovalController.question("passkey", call.field("id")));
      case "renew" ->
          showCodes(call, whileSignedIn(call, () -> recoveryCodes.renew(call.userId())));
      case "rename" -> {
        passkeys.rename(call.userId(), call.field("id"), label);
        yield pages.done(call, "saved");
      }
      default -> add(call, label);
    };
  }

  private Page authenticatorPage(Call call) {
    Page page = Page.of("account-authenticator");
    if (authenticators.isSetUp(call.userId())) {
      return page.with("left", recoveryCodes.left(call.userId()));
    }
    forms.offerAuthenticator(call.request(), call.response(), page, call.account());
    return page;
  }

  private Optional<Page> setUp(Call call) {
    Optional<List<String>> codes =
        forms
            .postedSeed(call.request(), call.userId())
            .flatMap(
                seed ->
                    whileSignedIn(
                        call, () -> authenticators.setUp(call.userId(), seed, call.field("code"))));
    if (codes.isEmpty()) {
      return authenticators.isSetUp(call.userId())
          ? pages.done(call, "authenticator_on")
          : AccountPageSupport.again(authenticatorPage(call), "code", "totp_wrong");
    }
    raise(call, "otp");
    forms.forgetSeed(call.response());
    return showCodes(call, codes.get());
  }

  private Optional<Page> showCodes(Call call, List<String> codes) {
    gate.showRecoveryCodes(
        call.request(), call.response(), call.login(), codes, Routes.ACCOUNT + "?done=saved");
    return Optional.empty();
  }

  private Page passkeysPage(Call call) {
    Page page =
        Page.of("account-passkeys")
            .with("passkeys", passkeys.of(call.userId()))
            .with("left", recoveryCodes.left(call.userId()));
    forms.offerPasskey(call.request(), call.response(), page, call.userId());
    return page;
  }

  /** The first factor of any kind comes with recovery codes. */
  private Optional<Page> add(Call call, String name) {
    Optional<String> amr =
        forms
            .spendChallenge(call.request(), call.userId())
            .flatMap(
                challenge ->
                    whileSignedIn(
                        call,
                        () ->
                            passkeys.add(
                                call.userId(), name, challenge, call.field("credential"))));
    if (amr.isEmpty()) {
      return Optional.of(passkeysPage(call).status(400).with("setback", "passkey_add"));
    }
    raise(call, amr.get());
    return showCodes(call, whileSignedIn(call, () -> recoveryCodes.issueIfNone(call.userId())));
  }

  /** They have just shown the new factor, and need not be asked for it on the next page. */
  private void raise(Call call, String amr) {
    cookie.set(
        call.response(), whileSignedIn(call, () -> sessions.addSecondFactor(call.login(), amr)));
  }

  private <T> T whileSignedIn(Call call, Supplier<T> change) {
    return signedIn.change(call.userId(), call.sessionId(), change);
  }
}
