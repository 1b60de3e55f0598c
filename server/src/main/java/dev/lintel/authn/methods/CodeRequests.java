package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.CodeVerification;
import dev.lintel.authn.flow.CodeVerifications;
import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.flow.SignInBranding;
import dev.lintel.authn.steps.FirstAddresses;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Formats;
import dev.lintel.base.messaging.Message;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.messaging.SmsRules;
import dev.lintel.base.web.Brand;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Codes;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Person;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Duration;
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
 * The first page of a code verification: takes a name and sends a code. The next page is the same
 * for any name.
 */
@Component
final class CodeRequests {
  private final Accounts accounts;
  private final Codes codes;
  private final Outbox outbox;
  private final SmsRules sms;
  private final CodeVerifications codeVerifications;
  private final SignInBranding branding;
  private final Settings settings;
  private final Clock clock;
  private final SessionOpener sessionOpener;
  private final FirstAddresses firstAddresses;

  CodeRequests(
      Accounts accounts,
      Codes codes,
      Outbox outbox,
      SmsRules sms,
      CodeVerifications codeVerifications,
      SignInBranding branding,
      Settings settings,
      Clock clock,
      SessionOpener sessionOpener,
      FirstAddresses firstAddresses) {
    this.accounts = accounts;
    this.codes = codes;
    this.outbox = outbox;
    this.sms = sms;
    this.codeVerifications = codeVerifications;
    this.branding = branding;
    this.settings = settings;
    this.clock = clock;
    this.sessionOpener = sessionOpener;
    this.firstAddresses = firstAddresses;
  }

  Flow submit(HttpServletRequest request, Flow flow, CodeVerification.Kind kind) {
    Map<String, String> typed = new HashMap<>();
    Flow.FormError fault = null;
    for (var field : fields(kind)) {
      String text = Parameters.find(request, field.getKey()).orElse("").strip();
      typed.put(field.getKey(), text.substring(0, Math.min(text.length(), Names.MAX_LENGTH)));
      try {
        typed.put(field.getKey(), field.getValue().apply(text));
      } catch (IllegalArgumentException e) {
        fault = fault == null ? Flow.FormError.at(field.getKey(), field.getKey()) : fault;
      }
    }
    CodeVerification codeVerification = new CodeVerification(kind, typed, null);
    if (fault != null) {
      return flow.withCodeVerification(codeVerification).withError(fault);
    }
    Account account =
        (kind == CodeVerification.Kind.RECOVERY
                ? accounts.findByName(codeVerification.name())
                : accounts.findByAddress(codeVerification.name()))
            .orElse(null);
    UUID userId = account == null ? null : account.id();
    if (flow.excludes(userId)) {
      return flow.withCodeVerification(codeVerification)
          .withError(Flow.FormError.of("other_account"));
    }
    // A number without an account counts towards the cap too, or the cap would tell them apart.
    Optional<Instant> wait =
        codes
            .tooManyRequests(codeVerification.name())
            .or(() -> kind == CodeVerification.Kind.SMS_CODE ? sms.capReached() : Optional.empty());
    if (wait.isPresent()) {
      if (codes.isFirstRefusal()) {
        sessionOpener.recordCodeRequest(flow, userId, kind, true);
      }
      return flow.withCodeVerification(codeVerification)
          .withError(new Flow.FormError("codes", null, null, wait.get()));
    }
    Flow sent =
        flow.withCodeVerification(
            codeVerification.with(send(request, flow, codeVerification, account)));
    // Such an address may be stored from before, so it is not refused: that would tell which ones
    // are.
    return kind == CodeVerification.Kind.EMAIL_CODE && !Names.isDeliverable(codeVerification.name())
        ? sent.withError(Flow.FormError.of("email_doubtful"))
        : sent;
  }

  private UUID send(
      HttpServletRequest request,
      Flow flow,
      CodeVerification codeVerification,
      @Nullable Account account) {
    String name = codeVerification.name();
    CodeVerification.Kind kind = codeVerification.kind();
    Codes.Proof proves = proves(request, codeVerification, account);
    Person person = account == null ? null : account.person();
    String languages = branding.languages(request, flow, person);
    Brand sender = branding.sender(flow);
    Duration lifetime =
        settings.get(kind.signsIn() ? Setting.SIGNIN_CODE_TTL : Setting.MAIL_CODE_TTL);
    UUID id = UUID.randomUUID();
    codes.issue(
        id,
        name,
        proves,
        lifetime,
        code -> {
          sessionOpener.recordCodeRequest(flow, account == null ? null : account.id(), kind, false);
          if (proves != null) {
            outbox.send(
                new Message(kind.key(), proves.address(), languages, sender, code, null, lifetime));
          } else if (person != null && kind == CodeVerification.Kind.REGISTRATION) {
            outbox.send(
                Message.notice(
                    "already_registered", requireNonNull(person.email()), languages, sender));
          } else {
            outbox.pretend(
                new Message(
                    kind.key(),
                    kind == CodeVerification.Kind.SMS_CODE ? name : "@",
                    languages,
                    sender,
                    code,
                    null,
                    lifetime));
          }
        });
    return id;
  }

  /** A code for an account goes to its stored address, never to one that only compares equal. */
  private Codes.@Nullable Proof proves(
      HttpServletRequest request, CodeVerification codeVerification, @Nullable Account account) {
    CodeVerification.Kind kind = codeVerification.kind();
    // Asked for every address, so that no delay tells one without an account.
    boolean mayRegister =
        kind != CodeVerification.Kind.RECOVERY
            && codeVerifications.mayRegister(codeVerification.name());
    boolean awaited =
        kind == CodeVerification.Kind.EMAIL_CODE
            && sessionOpener
                .present(request)
                .filter(login -> firstAddresses.isAwaited(login, codeVerification.name()))
                .isPresent();
    if (account == null) {
      return (mayRegister || awaited)
              && (kind == CodeVerification.Kind.SMS_CODE
                  || Names.isDeliverable(codeVerification.name()))
          ? new Codes.Proof(codeVerification.name(), null)
          : null;
    }
    String address =
        kind == CodeVerification.Kind.SMS_CODE
            ? account.person().phoneNumber()
            : account.person().email();
    return kind == CodeVerification.Kind.REGISTRATION
            || address == null
            || !account.isActive(clock.instant())
        ? null
        : new Codes.Proof(address, account.id());
  }

  /** A new address is kept as it is compared, so that no look-alike mailbox can claim it. */
  private List<Map.Entry<String, Function<String, String>>> fields(CodeVerification.Kind kind) {
    Function<String, String> optionalName = text -> text.isEmpty() ? "" : Formats.NAME.apply(text);
    Function<String, String> email = text -> Names.email(Names.key(text));
    return switch (kind) {
      case RECOVERY -> List.of(Map.entry(kind.field(), Formats.line(Names.MAX_LENGTH)));
      case REGISTRATION ->
          List.of(
              Map.entry("given_name", optionalName),
              Map.entry("family_name", optionalName),
              Map.entry(kind.field(), email));
      case EMAIL_CODE ->
          List.of(Map.entry(kind.field(), text -> Names.storedEmail(Names.key(text))));
      case SMS_CODE -> List.of(Map.entry(kind.field(), sms::number));
    };
  }
}
