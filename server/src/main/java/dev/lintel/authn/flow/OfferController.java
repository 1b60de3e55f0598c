package dev.lintel.authn.flow;

import dev.lintel.authn.steps.OfferStep;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.TenantStep;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Accounts;
import dev.lintel.provisioning.invitations.Offers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/**
 * The answer to an invitation during a sign-in. It takes effect at once, since the next step needs
 * the membership.
 */
@Controller
final class OfferController {
  private final FlowForms forms;
  private final SignIn signIn;
  private final Offers offers;
  private final Accounts accounts;

  OfferController(FlowForms forms, SignIn signIn, Offers offers, Accounts accounts) {
    this.forms = forms;
    this.signIn = signIn;
    this.offers = offers;
    this.accounts = accounts;
  }

  @PostMapping(Routes.SIGN_IN + "/offer")
  @Allowed(Who.ANYONE)
  void answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String tenant = Parameters.find(request, "from").orElse("");
    String decision = Parameters.find(request, "decision").orElse("");
    forms.submit(
        request,
        response,
        flow -> {
          UUID userId =
              signIn
                  .attemptAt("offer", request, forms.client(flow.request()), flow)
                  .filter(
                      attempt -> attempt.confinement().covers(tenant) || decision.equals("later"))
                  .map(SignInAttempt::userId)
                  .orElse(null);
          if (userId == null) {
            return flow;
          } else if (decision.equals("allow")) {
            return offers.acceptFrom(tenant, userId)
                ? flow.answered(TenantStep.NAME, tenant)
                : flow;
          } else if (decision.equals("deny")) {
            offers.declineFrom(tenant, accounts.find(userId).orElseThrow());
            return flow;
          }
          return flow.answered(OfferStep.NAME, "later");
        });
  }
}
