package dev.lintel.ui.selfservice;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Texts;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Authenticators;
import dev.lintel.directory.users.Codes;
import dev.lintel.directory.users.Contacts;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Passkeys;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * What a person signs in with. Factors are added only on the pages, where no app sees the secret.
 */
@RestController
@RequestMapping(Routes.API + "/me")
final class CredentialsApi {
  record Pending(UUID id) {}

  record NewContact(String address) {}

  record NewPassword(Secret secret) {
    static NewPassword read(Fields fields) {
      return new NewPassword(new Secret(fields.required("password", text -> text)));
    }
  }

  private final FreshCallers fresh;
  private final PasswordChanges passwords;
  private final ContactCodes codes;
  private final Overview overview;
  private final Passkeys passkeys;
  private final Authenticators authenticators;
  private final Texts texts;
  private final SessionGuard signedIn;
  private final WaysIn waysIn;
  private final Identities identities;
  private final Contacts contacts;

  CredentialsApi(
      FreshCallers fresh,
      PasswordChanges passwords,
      ContactCodes codes,
      Overview overview,
      Passkeys passkeys,
      Authenticators authenticators,
      Texts texts,
      SessionGuard signedIn,
      WaysIn waysIn,
      Identities identities,
      Contacts contacts) {
    this.identities = identities;
    this.waysIn = waysIn;
    this.signedIn = signedIn;
    this.fresh = fresh;
    this.passwords = passwords;
    this.codes = codes;
    this.overview = overview;
    this.passkeys = passkeys;
    this.authenticators = authenticators;
    this.texts = texts;
    this.contacts = contacts;
  }

  @PutMapping("/password")
  @Allowed(Who.SELF)
  ResponseEntity<Void> password(Caller caller, Body<NewPassword> body) {
    Account account = fresh.account(caller);
    String password = body.read().secret().value();
    Optional<String> fault = passwords.change(account, caller.self().sessionId(), password);
    if (fault.isPresent()) {
      throw new Problem(
          400,
          fault.get(),
          texts
              .find(Locale.ENGLISH, "setback." + fault.get(), passwords.minLength())
              .orElseThrow());
    }
    return ResponseEntity.noContent().build();
  }

  @PostMapping("/contact-changes")
  @Allowed(Who.SELF)
  ResponseEntity<Pending> changeContact(Caller caller, Body<NewContact> body) {
    Account account = fresh.account(caller);
    String kind = body.json().object().hasNonNull("phone_number") ? "phone" : "email";
    if (!overview.changeableContacts().contains(kind)) {
      throw new Problem(409, "no_way_to_send", "This server cannot send a code there.");
    }
    UUID id = UUID.randomUUID();
    if (!codes.send(id, account, body.read().address())) {
      throw new Problem(429, "too_many_codes", "Too many codes were asked for.");
    }
    return ResponseEntity.accepted().body(new Pending(id));
  }

  @PostMapping("/contact-changes/{id}")
  @Allowed(Who.SELF)
  ResponseEntity<Void> confirmContact(Caller caller, @PathVariable String id, Body<String> body) {
    UUID userId = fresh.account(caller).id();
    String code = body.read();
    Codes.Answer answer =
        Formats.id(id)
            .map(codeId -> codes.confirm(userId, caller.self().sessionId(), codeId, code))
            .orElse(Codes.Answer.SPENT);
    return switch (answer) {
      case RIGHT -> ResponseEntity.noContent().build();
      case WRONG -> throw new Problem(400, "code_wrong", "That code is not right.");
      case SPENT -> throw new Problem(400, "code_spent", "That code is over. Ask for a new one.");
    };
  }

  @DeleteMapping("/passkeys/{id}")
  @Allowed(Who.SELF)
  ResponseEntity<Void> removePasskey(Caller caller, @PathVariable String id) {
    UUID userId = fresh.account(caller).id();
    UUID sessionId = caller.self().sessionId();
    if (!waysIn.remove(userId, sessionId, () -> passkeys.remove(userId, id, sessionId))) {
      throw new Problem(404, "not_found", "The person has no such passkey.");
    }
    return ResponseEntity.noContent().build();
  }

  @DeleteMapping("/identities/{id}")
  @Allowed(Who.SELF)
  ResponseEntity<Void> unlink(Caller caller, @PathVariable String id) {
    UUID userId = fresh.account(caller).id();
    UUID sessionId = caller.self().sessionId();
    if (Formats.id(id)
        .filter(
            link ->
                waysIn.remove(
                    userId,
                    sessionId,
                    () -> identities.unlink(userId, link, caller.actor(), sessionId)))
        .isEmpty()) {
      throw Problem.notFound("identity");
    }
    return Answers.done();
  }

  @DeleteMapping("/authenticator")
  @Allowed(Who.SELF)
  ResponseEntity<Void> removeAuthenticator(Caller caller) {
    UUID userId = fresh.account(caller).id();
    UUID sessionId = caller.self().sessionId();
    signedIn.change(userId, sessionId, () -> authenticators.remove(userId, sessionId));
    return ResponseEntity.noContent().build();
  }

  @DeleteMapping("/phone-number")
  @Allowed(Who.SELF)
  ResponseEntity<Void> removePhone(Caller caller) {
    UUID userId = fresh.account(caller).id();
    waysIn.remove(userId, caller.self().sessionId(), () -> contacts.removePhone(userId));
    return Answers.done();
  }

  NewContact readContact(Fields fields) {
    return new NewContact(
        fields.has("phone_number")
            ? fields.required("phone_number", text -> codes.address("phone", text))
            : fields.required("email", text -> codes.address("email", text)));
  }

  static String readCode(Fields fields) {
    return fields.required("code", Formats.line(40));
  }
}
