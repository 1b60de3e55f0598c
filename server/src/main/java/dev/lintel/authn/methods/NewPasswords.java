package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.CodeVerification;
import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.flow.SignInBranding;
import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.base.input.Secret;
import dev.lintel.base.messaging.Message;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Codes;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.FirstPassword;
import dev.lintel.directory.users.FirstVerification;
import dev.lintel.directory.users.Lockouts;
import dev.lintel.directory.users.PasswordRules;
import dev.lintel.directory.users.Passwords;
import dev.lintel.directory.users.Person;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/**
 * The last page of a recovery or registration. Only now, with the address proved, is a password
 * taken or an account made, so a registration that is never finished holds nothing that could block
 * or capture.
 */
@Component
final class NewPasswords {
  private final Codes codes;
  private final PasswordRules rules;
  private final Passwords passwords;
  private final Accounts accounts;
  private final SessionOpener sessionOpener;
  private final Outbox outbox;
  private final SignInBranding branding;
  private final Lockouts lockouts;
  private final Clock clock;
  private final FirstVerification verification;
  private final SignInHooks hooks;

  NewPasswords(
      Codes codes,
      PasswordRules rules,
      Passwords passwords,
      Accounts accounts,
      SessionOpener sessionOpener,
      Outbox outbox,
      SignInBranding branding,
      Lockouts lockouts,
      Clock clock,
      FirstVerification verification,
      SignInHooks hooks) {
    this.clock = clock;
    this.lockouts = lockouts;
    this.codes = codes;
    this.rules = rules;
    this.passwords = passwords;
    this.accounts = accounts;
    this.sessionOpener = sessionOpener;
    this.outbox = outbox;
    this.branding = branding;
    this.verification = verification;
    this.hooks = hooks;
  }

  Flow submit(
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
    String password = Parameters.find(request, "password").orElse("");
    Optional<String> fault =
        rules
            .fault(password, ownNames(proof, codeVerification))
            .or(() -> isCurrent(proof, password) ? Optional.of("password_same") : Optional.empty());
    if (fault.isPresent()) {
      return flow.withError(Flow.FormError.at("password", fault.get()));
    }
    Secret hash = passwords.hash(password);
    return hooks.registering(
        flow,
        codeVerification.kind().loginMethod(),
        () -> {
          Optional.ofNullable(proof.userId()).ifPresent(accounts::lock);
          if (!codes.spend(codeId, proof)) {
            return over;
          }
          Optional<UUID> userId =
              proof.userId() == null
                  ? register(request, flow, codeVerification, hash)
                  : reset(request, flow, proof, hash);
          return userId
              .map(
                  id ->
                      sessionOpener.admit(
                          request,
                          response,
                          flow,
                          id,
                          codeVerification.kind().loginMethod(),
                          List.of("otp")))
              .orElse(over);
        });
  }

  private List<String> ownNames(Codes.Proof proof, CodeVerification codeVerification) {
    return Optional.ofNullable(proof.userId())
        .flatMap(accounts::find)
        .map(account -> account.person().ownNames())
        .orElseGet(() -> List.copyOf(codeVerification.typed().values()));
  }

  private boolean isCurrent(Codes.Proof proof, String password) {
    return proof.userId() != null && passwords.isCurrent(proof.userId(), password);
  }

  /** Empty if the address has got an account meanwhile. */
  private Optional<UUID> register(
      HttpServletRequest request, Flow flow, CodeVerification codeVerification, Secret hash) {

    Function<String, Optional<String>> name =
        key ->
            Optional.ofNullable(codeVerification.typed().get(key)).filter(text -> !text.isEmpty());
    Details details =
        new Details(
            name.apply("given_name").orElse(null),
            name.apply("family_name").orElse(null),
            branding.languages(request, flow, null),
            null,
            null,
            Map.of());
    Optional<UUID> userId = accounts.register(codeVerification.name(), details);
    userId.ifPresent(id -> passwords.setFirst(id, new FirstPassword(hash, true)));
    return userId;
  }

  /** Empty if the account is disabled or locked, or has another address now. */
  private Optional<UUID> reset(
      HttpServletRequest request, Flow flow, Codes.Proof proof, Secret hash) {
    UUID id = requireNonNull(proof.userId());
    Account account = accounts.lock(id).orElseThrow();
    Person person = account.person();
    if (!account.isActive(clock.instant())
        || lockouts.isLocked(id)
        || !proof.address().equals(person.email())) {
      return Optional.empty();
    }
    verification.verify(account, sessionOpener.isSignedInAs(request, id));
    passwords.reset(id, hash);
    outbox.send(
        Message.notice(
            "password_changed",
            proof.address(),
            branding.languages(request, flow, person),
            branding.sender(flow)));
    return Optional.of(id);
  }
}
