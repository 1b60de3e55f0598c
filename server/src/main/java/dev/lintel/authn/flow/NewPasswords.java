package dev.lintel.authn.flow;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Secret;
import dev.lintel.base.messaging.Letter;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Codes;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.FirstPassword;
import dev.lintel.directory.users.FirstVerification;
import dev.lintel.directory.users.Lockouts;
import dev.lintel.directory.users.OwnMethods;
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
 * The last page of a detour. Only now, with the address proved, is a password taken or an account
 * made, so a registration that is never finished holds nothing that could block or capture.
 */
@Component
final class NewPasswords {
  private final Codes codes;
  private final PasswordRules rules;
  private final Passwords passwords;
  private final Accounts accounts;
  private final Admission admission;
  private final Outbox outbox;
  private final Letterhead letterhead;
  private final Database database;
  private final Lockouts lockouts;
  private final Clock clock;
  private final FirstVerification verification;

  NewPasswords(
      Codes codes,
      PasswordRules rules,
      Passwords passwords,
      Accounts accounts,
      Admission admission,
      Outbox outbox,
      Letterhead letterhead,
      Database database,
      Lockouts lockouts,
      Clock clock,
      FirstVerification verification) {
    this.clock = clock;
    this.lockouts = lockouts;
    this.codes = codes;
    this.rules = rules;
    this.passwords = passwords;
    this.accounts = accounts;
    this.admission = admission;
    this.outbox = outbox;
    this.letterhead = letterhead;
    this.database = database;
    this.verification = verification;
  }

  Flow submit(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      Detour detour,
      UUID codeId) {
    Flow over = detour.startAgain(flow);
    Codes.Proof proof = codes.proof(codeId).orElse(null);
    if (proof == null) {
      return over;
    }
    String password = Parameters.find(request, "password").orElse("");
    Optional<String> fault =
        rules
            .fault(password, ownNames(proof, detour))
            .or(() -> isCurrent(proof, password) ? Optional.of("password_same") : Optional.empty());
    if (fault.isPresent()) {
      return flow.setBack(Flow.Setback.at("password", fault.get()));
    }
    Secret hash = passwords.hash(password);
    return database.transaction(
        () -> {
          Optional.ofNullable(proof.userId()).ifPresent(accounts::lock);
          if (!codes.spend(codeId, proof)) {
            return over;
          }
          Optional<UUID> userId =
              proof.userId() == null
                  ? register(request, flow, detour, hash)
                  : reset(request, flow, proof, hash);
          return userId
              .map(
                  id ->
                      admission.admit(
                          request, response, flow, id, detour.kind().key(), List.of("otp")))
              .orElse(over);
        });
  }

  private List<String> ownNames(Codes.Proof proof, Detour detour) {
    return Optional.ofNullable(proof.userId())
        .flatMap(accounts::find)
        .map(account -> OwnMethods.names(account.person()))
        .orElseGet(() -> List.copyOf(detour.typed().values()));
  }

  private boolean isCurrent(Codes.Proof proof, String password) {
    return proof.userId() != null && passwords.isCurrent(proof.userId(), password);
  }

  /** Empty if the address has got an account meanwhile. */
  private Optional<UUID> register(
      HttpServletRequest request, Flow flow, Detour detour, Secret hash) {

    Function<String, Optional<String>> name =
        key -> Optional.ofNullable(detour.typed().get(key)).filter(text -> !text.isEmpty());
    Details details =
        new Details(
            name.apply("given_name").orElse(null),
            name.apply("family_name").orElse(null),
            letterhead.languages(request, flow, null),
            null,
            null,
            Map.of());
    Optional<UUID> userId = accounts.register(detour.name(), details);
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
    verification.verify(account, admission.holds(request, id));
    passwords.reset(id, hash);
    outbox.send(
        Letter.notice(
            "password_changed",
            proof.address(),
            letterhead.languages(request, flow, person),
            letterhead.sender(flow)));
    return Optional.of(id);
  }
}
