package dev.lintel.authn.flow;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.steps.ActivationStep;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.TenantStep;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.provisioning.activation.Activations;
import dev.lintel.provisioning.activation.Cycle;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.Set;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/**
 * The form for an access code. It takes effect at once, since the tenant step needs the membership.
 */
@Controller
final class ActivationController {
  private static final Set<String> ABOUT_THE_CODE =
      Set.of("invalid_code", "code_expired", "code_already_used");
  private static final Set<String> ABOUT_THE_PERSON =
      Set.of(
          "service_already_started",
          "gesundheitsid_required",
          "login_method_not_allowed",
          "member_limit",
          "membership_removed",
          "membership_suspended");

  private final FlowForms forms;
  private final SignIn signIn;
  private final Activations activations;
  private final Tenants tenants;
  private final SealedForms browsers;
  private final Clock clock;

  ActivationController(
      FlowForms forms,
      SignIn signIn,
      Activations activations,
      Tenants tenants,
      SealedForms browsers,
      Clock clock) {
    this.forms = forms;
    this.signIn = signIn;
    this.activations = activations;
    this.tenants = tenants;
    this.browsers = browsers;
    this.clock = clock;
  }

  @PostMapping(Routes.SIGN_IN + "/activation")
  @Allowed(Who.ANYONE)
  void answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String code = Parameters.find(request, "code").orElse("");
    boolean denied = Parameters.find(request, "decision").filter("deny"::equals).isPresent();
    forms.submit(
        request,
        response,
        flow ->
            denied
                ? flow.answered(ActivationStep.NAME, "deny")
                : signIn
                    .attemptAt("activation", request, forms.client(flow.request()), flow)
                    .map(
                        attempt ->
                            redeem(flow, attempt, code, browsers.browserId(request, response)))
                    .orElse(flow));
  }

  private Flow redeem(Flow flow, SignInAttempt attempt, String code, String browser) {
    try {
      Cycle cycle =
          activations.redeem(
              new Activations.Attempt(
                  attempt.userId(),
                  attempt.login().orElseThrow().strength(),
                  attempt.login().orElseThrow().gesundheitsId(),
                  browser,
                  attempt.namedTenant()),
              code);
      return flow.answered(TenantStep.NAME, tenants.get(cycle.tenantId()).slug());
    } catch (Problem refusal) {
      if (refusal.status() == 429) {
        return flow.withError(
            new Flow.FormError(
                "paused",
                null,
                null,
                clock
                    .instant()
                    .plusSeconds(
                        Long.parseLong(requireNonNull(refusal.headers().get("Retry-After"))))));
      } else if (!ABOUT_THE_CODE.contains(refusal.code())
          && !ABOUT_THE_PERSON.contains(refusal.code())) {
        throw refusal;
      }
      String typed = code.substring(0, Math.min(code.length(), 64));
      return flow.withError(
          new Flow.FormError(
              refusal.code(),
              ABOUT_THE_CODE.contains(refusal.code()) ? "code" : null,
              typed,
              null));
    }
  }
}
