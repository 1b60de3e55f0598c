package dev.lintel.authn.flow;

import dev.lintel.authn.steps.Prompt;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.messaging.SmsRules;
import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Codes;
import dev.lintel.directory.users.PasswordRules;
import dev.lintel.provisioning.invitations.Offers;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Which kinds of code verification this installation offers, and which page one shows next. */
@Component
public final class CodeVerifications {
  private final Codes codes;
  private final PasswordRules rules;
  private final boolean byInvitation;
  private final Set<CodeVerification.Kind> offered = new HashSet<>();
  private final Offers offers;

  CodeVerifications(
      Codes codes,
      PasswordRules rules,
      Outbox outbox,
      SmsRules sms,
      Settings settings,
      Offers offers) {
    this.codes = codes;
    this.rules = rules;
    this.byInvitation = settings.get(Setting.REGISTRATION).equals("invitation");
    if (outbox.isAvailable()) {
      offered.add(CodeVerification.Kind.RECOVERY);
      offered.add(CodeVerification.Kind.EMAIL_CODE);
    }
    if (sms.isAvailable()) {
      offered.add(CodeVerification.Kind.SMS_CODE);
    }
    if (settings.get(Setting.REGISTRATION).equals("open")) {
      if (!outbox.isAvailable()) {
        throw new OperatorError(
            "LINTEL_REGISTRATION is open, which needs LINTEL_SMTP_URL to verify addresses.");
      }
      offered.add(CodeVerification.Kind.REGISTRATION);
    }
    this.offers = offers;
  }

  /** The values of {@code prompt} that work here. */
  public List<Prompt> prompts() {
    return Stream.of(Prompt.values())
        .filter(prompt -> prompt != Prompt.CREATE || offers(CodeVerification.Kind.REGISTRATION))
        .toList();
  }

  public boolean offers(CodeVerification.Kind kind) {
    return offered.contains(kind);
  }

  /**
   * Whether a code to this address may make an account. It takes the same work for every address.
   */
  public boolean mayRegister(String address) {
    return (byInvitation && offers.exist(address)) || offers(CodeVerification.Kind.REGISTRATION);
  }

  /**
   * Back at the first page if the code can no longer be right, so that no page asks for it in vain.
   */
  Flow current(Flow flow, CodeVerification codeVerification) {
    if (codeVerification.codeId() == null
        || codes.canBeTried(codeVerification.codeId())
        || codes.proof(codeVerification.codeId()).isPresent()) {
      return flow;
    }
    return flow.formError() != null && flow.formError().reason().equals("code_wrong")
        ? flow.withCodeVerification(codeVerification.with(null))
            .withError(Flow.FormError.of("code_wrong_last"))
        : codeVerification.startAgain(flow);
  }

  /**
   * The page follows from the code's stored state, so the back button cannot show an outdated one.
   */
  Page page(CodeVerification codeVerification) {
    UUID codeId = codeVerification.codeId();
    Optional<Codes.Proof> proof = Optional.ofNullable(codeId).flatMap(codes::proof);
    String first =
        codeVerification.kind() == CodeVerification.Kind.REGISTRATION
            ? "registration"
            : "send-code";
    Page page =
        proof.isPresent() && !codeVerification.kind().signsIn()
            ? Page.of("new-password")
                .with("address", proof.get().address())
                .with("least", rules.minLength())
            : Page.of(codeId != null ? "code" : first);
    return page.with("kind", codeVerification.kind().key())
        .with("typed", codeVerification.typed())
        .with("name", codeVerification.name())
        .with("nameField", codeVerification.kind().field());
  }
}
