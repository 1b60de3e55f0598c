package dev.lintel.signin;

import static java.util.Objects.requireNonNull;

import dev.lintel.accounts.Accounts;
import dev.lintel.accounts.FirstPassword;
import dev.lintel.accounts.MailedCodes;
import dev.lintel.accounts.PasswordRules;
import dev.lintel.accounts.Passwords;
import dev.lintel.accounts.Person;
import dev.lintel.events.Actor;
import dev.lintel.messaging.Letter;
import dev.lintel.messaging.Outbox;
import dev.lintel.platform.Database;
import dev.lintel.platform.Secret;
import dev.lintel.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/**
 * The last page of a detour. Only now, with the address proved, is a password taken or an account
 * made, so a registration that is never finished holds nothing that could block or capture.
 */
@Component
final class NewPasswords {
  private final MailedCodes codes;
  private final PasswordRules rules;
  private final Passwords passwords;
  private final Accounts accounts;
  private final Admission admission;
  private final Outbox outbox;
  private final Letterhead letterhead;
  private final Database database;

  NewPasswords(
      MailedCodes codes,
      PasswordRules rules,
      Passwords passwords,
      Accounts accounts,
      Admission admission,
      Outbox outbox,
      Letterhead letterhead,
      Database database) {
    this.codes = codes;
    this.rules = rules;
    this.passwords = passwords;
    this.accounts = accounts;
    this.admission = admission;
    this.outbox = outbox;
    this.letterhead = letterhead;
    this.database = database;
  }

  Flow submit(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      Detour detour,
      UUID codeId) {
    Flow over = flow.on(detour.with(null)).setBack(Flow.Setback.of("start_again"));
    MailedCodes.Proof proof = codes.proof(codeId).orElse(null);
    if (proof == null) {
      return over;
    }
    String password = Parameters.find(request, "password").orElse("");
    Optional<String> fault =
        rules
            .fault(password, List.of(proof.address(), proof.address().split("@")[0], detour.name()))
            .or(() -> isCurrent(proof, password) ? Optional.of("password_same") : Optional.empty());
    if (fault.isPresent()) {
      return flow.setBack(Flow.Setback.at("password", fault.get()));
    }
    Secret hash = passwords.hash(password);
    return database.transaction(
        () -> {
          if (!codes.spend(codeId, proof)) {
            return over;
          }
          Optional<UUID> userId =
              proof.userId() == null
                  ? register(request, flow, detour, hash)
                  : reset(request, flow, proof, hash);
          return userId
              .map(id -> admission.admit(request, response, flow, id, detour.kind().key(), "otp"))
              .orElse(over);
        });
  }

  private boolean isCurrent(MailedCodes.Proof proof, String password) {
    return proof.userId() != null && passwords.verify(passwords.claim(proof.address()), password);
  }

  /** Empty if the address has got an account meanwhile. */
  private Optional<UUID> register(
      HttpServletRequest request, Flow flow, Detour detour, Secret hash) {
    if (accounts.findByName(detour.name()).isPresent()) {
      return Optional.empty();
    }
    UUID id = UUID.randomUUID();
    Person person =
        Person.registered(
            detour.name(),
            detour.typed().get("given_name"),
            detour.typed().get("family_name"),
            letterhead.languages(request, flow, null));
    accounts.save(id, person, null, Actor.user(id));
    passwords.setFirst(id, new FirstPassword(hash, true));
    return Optional.of(id);
  }

  /** Empty if the account was disabled meanwhile, or has another address now. */
  private Optional<UUID> reset(
      HttpServletRequest request, Flow flow, MailedCodes.Proof proof, Secret hash) {
    UUID id = requireNonNull(proof.userId());
    if (!passwords.reset(id, proof.address(), hash)) {
      return Optional.empty();
    }
    Person person = accounts.find(id).orElseThrow().person();
    outbox.send(
        Letter.notice(
            "password_changed",
            proof.address(),
            letterhead.languages(request, flow, person),
            letterhead.sender(flow)));
    return Optional.of(id);
  }
}
