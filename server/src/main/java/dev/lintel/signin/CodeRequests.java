package dev.lintel.signin;

import static java.util.Objects.requireNonNull;

import dev.lintel.accounts.Account;
import dev.lintel.accounts.Accounts;
import dev.lintel.accounts.MailedCodes;
import dev.lintel.accounts.Names;
import dev.lintel.accounts.Person;
import dev.lintel.messaging.Letter;
import dev.lintel.messaging.Outbox;
import dev.lintel.platform.Formats;
import dev.lintel.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The first page of a detour: takes a name and sends a code. The next page is the same for any
 * name.
 */
@Component
final class CodeRequests {
  private final Accounts accounts;
  private final MailedCodes codes;
  private final Outbox outbox;
  private final Letterhead letterhead;

  CodeRequests(Accounts accounts, MailedCodes codes, Outbox outbox, Letterhead letterhead) {
    this.accounts = accounts;
    this.codes = codes;
    this.outbox = outbox;
    this.letterhead = letterhead;
  }

  Flow submit(HttpServletRequest request, Flow flow, Detour.Kind kind) {
    Map<String, String> typed = new HashMap<>();
    Flow.Setback fault = null;
    for (var field : fields(kind)) {
      String text = Parameters.find(request, field.getKey()).orElse("").strip();
      typed.put(field.getKey(), text.substring(0, Math.min(text.length(), Names.MAX_LENGTH)));
      try {
        typed.put(field.getKey(), field.getValue().apply(text));
      } catch (IllegalArgumentException e) {
        fault = fault == null ? Flow.Setback.at(field.getKey(), field.getKey()) : fault;
      }
    }
    Detour detour = new Detour(kind, typed, null);
    if (fault != null) {
      return flow.on(detour).setBack(fault);
    }
    Optional<Instant> wait = codes.tooManyRequests(detour.name());
    return wait.isPresent()
        ? flow.on(detour).setBack(new Flow.Setback("codes", null, null, wait.get()))
        : flow.on(detour.with(send(request, flow, detour)));
  }

  private UUID send(HttpServletRequest request, Flow flow, Detour detour) {
    String name = detour.name();
    Account account = accounts.findByName(name).orElse(null);
    MailedCodes.Proof proves = proves(detour, account);
    Person person = account == null ? null : account.person();
    String languages = letterhead.languages(request, flow, person);
    String sender = letterhead.sender(flow);
    String kind = detour.kind().key();
    return codes.issue(
        name,
        proves,
        (code, lifetime) -> {
          if (proves != null) {
            outbox.send(new Letter(kind, proves.address(), languages, sender, code, lifetime));
          } else if (person != null && detour.kind() == Detour.Kind.REGISTRATION) {
            outbox.send(
                Letter.notice(
                    "already_registered", requireNonNull(person.email()), languages, sender));
          } else {
            outbox.pretend(new Letter(kind, name, languages, sender, code, lifetime));
          }
        });
  }

  /** A code for an account goes to its stored address, never to one that only compares equal. */
  private static MailedCodes.@Nullable Proof proves(Detour detour, @Nullable Account account) {
    if (detour.kind() == Detour.Kind.REGISTRATION) {
      return account == null ? new MailedCodes.Proof(detour.name(), null) : null;
    }
    String email = account == null || !account.isActive() ? null : account.person().email();
    return account == null || email == null ? null : new MailedCodes.Proof(email, account.id());
  }

  /** A new address is kept as it is compared, so that no look-alike mailbox can claim it. */
  private static List<Map.Entry<String, Function<String, String>>> fields(Detour.Kind kind) {
    Function<String, String> optionalName = text -> text.isEmpty() ? "" : Formats.NAME.apply(text);
    return kind == Detour.Kind.RECOVERY
        ? List.of(Map.entry("username", Formats.line(Names.MAX_LENGTH)))
        : List.of(
            Map.entry("given_name", optionalName),
            Map.entry("family_name", optionalName),
            Map.entry("email", text -> Names.email(Names.key(text))));
  }
}
