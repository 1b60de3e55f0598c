package dev.lintel.authn.methods;

import dev.lintel.authn.flow.CodeVerification;
import dev.lintel.authn.flow.CodeVerifications;
import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.FlowForms;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Codes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.BiFunction;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/**
 * The forms of recovery, registration and sign-in by code. Like every sign-in form, each leads back
 * to one GET.
 */
@Controller
@RequestMapping(Routes.SIGN_IN)
final class CodeController {
  private final FlowForms forms;
  private final CodeVerifications codeVerifications;
  private final CodeRequests requests;
  private final Codes codes;
  private final NewPasswords newPasswords;
  private final CodeSignIn codeSignIn;
  private final SessionOpener sessionOpener;

  CodeController(
      FlowForms forms,
      CodeVerifications codeVerifications,
      CodeRequests requests,
      Codes codes,
      NewPasswords newPasswords,
      CodeSignIn codeSignIn,
      SessionOpener sessionOpener) {
    this.codeSignIn = codeSignIn;
    this.forms = forms;
    this.codeVerifications = codeVerifications;
    this.requests = requests;
    this.codes = codes;
    this.newPasswords = newPasswords;
    this.sessionOpener = sessionOpener;
  }

  @PostMapping("/send-code")
  @Allowed(Who.ANYONE)
  void sendCode(HttpServletRequest request, HttpServletResponse response) throws IOException {
    submit(
        request,
        response,
        (flow, codeVerification) -> requests.submit(request, flow, codeVerification.kind()));
  }

  @PostMapping("/code")
  @Allowed(Who.ANYONE)
  void code(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String digits = Codes.plain(Parameters.find(request, "code").orElse(""));
    submit(
        request,
        response,
        (flow, codeVerification) -> answer(request, response, flow, codeVerification, digits));
  }

  @PostMapping("/new-password")
  @Allowed(Who.ANYONE)
  void newPassword(HttpServletRequest request, HttpServletResponse response) throws IOException {
    submit(
        request,
        response,
        (flow, codeVerification) ->
            codeVerification.codeId() == null || codeVerification.kind().signsIn()
                ? flow
                : newPasswords.submit(
                    request, response, flow, codeVerification, codeVerification.codeId()));
  }

  /** Input that is not six digits does not count as a wrong try. */
  private Flow answer(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      CodeVerification codeVerification,
      String digits) {
    if (codeVerification.codeId() == null || !digits.matches("\\d{6}")) {
      return flow.withError(Flow.FormError.at("code", "code_form"));
    }
    Codes.Outcome outcome = codes.answer(codeVerification.codeId(), digits);
    if (outcome.failure() != null) {
      sessionOpener.recordFailure(
          flow, outcome.userId(), codeVerification.kind().loginMethod(), outcome.failure(), null);
    }
    return switch (outcome.answer()) {
      case RIGHT ->
          codeVerification.kind().signsIn()
              ? codeSignIn.finish(
                  request, response, flow, codeVerification, codeVerification.codeId())
              : flow;
      case WRONG -> flow.withError(Flow.FormError.at("code", "code_wrong"));
      case SPENT -> codeVerification.startAgain(flow);
    };
  }

  private void submit(
      HttpServletRequest request,
      HttpServletResponse response,
      BiFunction<Flow, CodeVerification, Flow> step)
      throws IOException {
    forms.submit(
        request,
        response,
        flow -> {
          CodeVerification codeVerification = flow.codeVerification();
          return codeVerification != null && codeVerifications.offers(codeVerification.kind())
              ? step.apply(flow, codeVerification)
              : flow.withCodeVerification(null);
        });
  }
}
