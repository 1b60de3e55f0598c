package dev.lintel.authn.flow;

import dev.lintel.authn.steps.AddressStep;
import dev.lintel.authn.steps.ConsentStep;
import dev.lintel.authn.steps.ContinueStep;
import dev.lintel.authn.steps.DeviceStep;
import dev.lintel.authn.steps.ImpersonationCheck;
import dev.lintel.authn.steps.LegalStep;
import dev.lintel.authn.steps.ProfileStep;
import dev.lintel.authn.steps.StrengthStep;
import dev.lintel.authn.steps.TenantStep;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** The sign-in pages. A GET walks the gate; a POST takes one answer and redirects to that GET. */
@Controller
@RequestMapping(Routes.SIGN_IN)
final class SignInController {
  /** The form field in which each step's page sends its answer. */
  private static final Map<String, String> FIELDS =
      Map.of(
          TenantStep.NAME,
          "tenant",
          AddressStep.NAME,
          "decision",
          ProfileStep.NAME,
          "profile",
          ConsentStep.NAME,
          "decision",
          ContinueStep.NAME,
          "decision",
          DeviceStep.NAME,
          "decision",
          ImpersonationCheck.NAME,
          "decision",
          HookRefusals.NAME,
          "decision",
          StrengthStep.RECOVERY_CODES,
          "decision");

  private static final Pattern ANSWER = Pattern.compile("[\\w.-]{1,63}");

  private final SignIn signIn;
  private final FlowForms forms;

  SignInController(SignIn signIn, FlowForms forms) {
    this.signIn = signIn;
    this.forms = forms;
  }

  @GetMapping({"", "/{step}"})
  @Allowed(Who.ANYONE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    FlowForms.Current current = forms.current(request, response);
    if (current != null) {
      signIn.resume(request, response, current.client(), current.flow());
    }
  }

  /**
   * Each box is a field named "accept." and the document's type, whose value is the document's key.
   */
  @PostMapping("/legal")
  @Allowed(Who.ANYONE)
  void legal(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Map<String, String> fields = Parameters.all(request);
    String answer =
        "allow".equals(fields.get("decision"))
            ? fields.entrySet().stream()
                .filter(field -> field.getKey().startsWith("accept."))
                .map(Map.Entry::getValue)
                .collect(Collectors.joining(" ", "allow ", ""))
            : "deny";
    forms.submit(request, response, flow -> flow.answered(LegalStep.NAME, answer));
  }

  /** An answer is only noted here. Its step judges it, once the steps before it have passed. */
  @PostMapping("/{step}")
  @Allowed(Who.ANYONE)
  void answer(@PathVariable String step, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String field = FIELDS.get(step);
    if (field == null) {
      throw new Problem(404, "not_found", "There is no such step.");
    }
    Optional<String> answer = Parameters.find(request, field).filter(ANSWER.asMatchPredicate());
    forms.submit(
        request, response, flow -> answer.map(text -> flow.answered(step, text)).orElse(flow));
  }
}
