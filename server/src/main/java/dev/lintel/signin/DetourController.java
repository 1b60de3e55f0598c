package dev.lintel.signin;

import dev.lintel.accounts.MailedCodes;
import dev.lintel.platform.Allowed;
import dev.lintel.platform.Who;
import dev.lintel.web.Parameters;
import dev.lintel.web.Routes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.text.Normalizer;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** The forms of recovery and registration. Like every sign-in form, each leads back to one GET. */
@Controller
@RequestMapping(Routes.SIGN_IN)
final class DetourController {
  private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}\\p{Cf}\\p{Pd}]");

  private final FlowForms forms;
  private final Detours detours;
  private final CodeRequests requests;
  private final MailedCodes codes;
  private final NewPasswords newPasswords;

  DetourController(
      FlowForms forms,
      Detours detours,
      CodeRequests requests,
      MailedCodes codes,
      NewPasswords newPasswords) {
    this.forms = forms;
    this.detours = detours;
    this.requests = requests;
    this.codes = codes;
    this.newPasswords = newPasswords;
  }

  @PostMapping("/send-code")
  @Allowed(Who.ANYONE)
  void sendCode(HttpServletRequest request, HttpServletResponse response) throws IOException {
    submit(request, response, (flow, detour) -> requests.submit(request, flow, detour.kind()));
  }

  @PostMapping("/code")
  @Allowed(Who.ANYONE)
  void code(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String typed =
        Normalizer.normalize(Parameters.find(request, "code").orElse(""), Normalizer.Form.NFKC);
    String digits = SEPARATORS.matcher(typed).replaceAll("");
    submit(request, response, (flow, detour) -> answer(flow, detour, digits));
  }

  @PostMapping("/new-password")
  @Allowed(Who.ANYONE)
  void newPassword(HttpServletRequest request, HttpServletResponse response) throws IOException {
    submit(
        request,
        response,
        (flow, detour) ->
            detour.codeId() == null
                ? flow
                : newPasswords.submit(request, response, flow, detour, detour.codeId()));
  }

  /** What cannot be a code costs no try. */
  private Flow answer(Flow flow, Detour detour, String digits) {
    if (detour.codeId() == null || !digits.matches("\\d{6}")) {
      return flow.setBack(Flow.Setback.at("code", "code_form"));
    }
    return switch (codes.answer(detour.codeId(), digits)) {
      case RIGHT -> flow;
      case WRONG -> flow.setBack(Flow.Setback.at("code", "code_wrong"));
      case SPENT -> flow.on(detour.with(null)).setBack(Flow.Setback.of("start_again"));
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
