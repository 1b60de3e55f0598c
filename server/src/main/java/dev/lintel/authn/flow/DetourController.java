package dev.lintel.authn.flow;

import dev.lintel.base.db.Database;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Codes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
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
final class DetourController {
  private final FlowForms forms;
  private final Detours detours;
  private final CodeRequests requests;
  private final Codes codes;
  private final NewPasswords newPasswords;
  private final CodeSignIn codeSignIn;
  private final Admission admission;
  private final Database database;

  DetourController(
      FlowForms forms,
      Detours detours,
      CodeRequests requests,
      Codes codes,
      NewPasswords newPasswords,
      CodeSignIn codeSignIn,
      Admission admission,
      Database database) {
    this.codeSignIn = codeSignIn;
    this.forms = forms;
    this.detours = detours;
    this.requests = requests;
    this.codes = codes;
    this.newPasswords = newPasswords;
    this.admission = admission;
    this.database = database;
  }

  @PostMapping("/send-code")
  @Allowed(Who.ANYONE)
  void sendCode(HttpServletRequest request, HttpServletResponse response) throws IOException {
    submit(request, response, (flow, detour) -> requests.submit(request, flow, detour.kind()));
  }

  @PostMapping("/code")
  @Allowed(Who.ANYONE)
  void code(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String digits = Codes.plain(Parameters.find(request, "code").orElse(""));
    submit(request, response, (flow, detour) -> answer(request, response, flow, detour, digits));
  }

  @PostMapping("/new-password")
  @Allowed(Who.ANYONE)
  void newPassword(HttpServletRequest request, HttpServletResponse response) throws IOException {
    submit(
        request,
        response,
        (flow, detour) ->
            detour.codeId() == null || detour.kind().signsIn()
                ? flow
                : newPasswords.submit(request, response, flow, detour, detour.codeId()));
  }

  /** What cannot be a code costs no try. */
  private Flow answer(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      Detour detour,
      String digits) {
    if (detour.codeId() == null || !digits.matches("\\d{6}")) {
      return flow.setBack(Flow.Setback.at("code", "code_form"));
    }
    Codes.Outcome outcome = codes.answer(detour.codeId(), digits);
    Optional.ofNullable(outcome.failure())
        .ifPresent(
            reason ->
                database.inTransaction(
                    () ->
                        admission.recordFailure(
                            flow, outcome.userId(), detour.kind().key(), reason, null)));
    return switch (outcome.answer()) {
      case RIGHT ->
          detour.kind().signsIn()
              ? codeSignIn.finish(request, response, flow, detour, detour.codeId())
              : flow;
      case WRONG -> flow.setBack(Flow.Setback.at("code", "code_wrong"));
      case SPENT -> detour.startAgain(flow);
    };
  }

  private void submit(
      HttpServletRequest request, HttpServletResponse response, BiFunction<Flow, Detour, Flow> step)
      throws IOException {
    forms.submit(
        request,
        response,
        flow -> {
          Detour detour = flow.detour();
          return detour != null && detours.offers(detour.kind())
              ? step.apply(flow, detour)
              : flow.on(null);
        });
  }
}
