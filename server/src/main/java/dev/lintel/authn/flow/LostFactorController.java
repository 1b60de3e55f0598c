package dev.lintel.authn.flow;

import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.FactorRemovals;
import dev.lintel.directory.users.RecoveryCodes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * "Lost it?": the ways forward for someone who is asked for a second factor that they no longer
 * have.
 */
@Controller
@RequestMapping(LostFactorController.ROUTE)
final class LostFactorController {
  static final String ROUTE = Routes.SIGN_IN + "/lost-factor";

  private final FlowForms forms;
  private final FlowLinks links;
  private final SignIn signIn;
  private final StepPages stepPages;
  private final Pages pages;
  private final RecoveryCodes codes;
  private final FactorRemovals removals;
  private final LostPasskeys lostPasskeys;

  LostFactorController(
      FlowForms forms,
      FlowLinks links,
      SignIn signIn,
      StepPages stepPages,
      Pages pages,
      RecoveryCodes codes,
      FactorRemovals removals,
      LostPasskeys lostPasskeys) {
    this.forms = forms;
    this.links = links;
    this.signIn = signIn;
    this.stepPages = stepPages;
    this.pages = pages;
    this.codes = codes;
    this.removals = removals;
    this.lostPasskeys = lostPasskeys;
  }

  @RequestMapping(method = {RequestMethod.GET, RequestMethod.POST})
  @Allowed(Who.ANYONE)
  void lost(HttpServletRequest request, HttpServletResponse response) throws IOException {
    FlowForms.Current current = forms.current(request, response);
    if (current == null) {
      return;
    }
    Flow flow = current.flow();
    SignInAttempt attempt =
        signIn.attemptAt("second-factor", request, current.client(), flow).orElse(null);
    if (attempt == null) {
      pages.redirect(
          response,
          current.sameBrowser() ? links.url(request, response, flow) : links.retryUrl(request));
    } else if (request.getMethod().equals("POST")) {
      lostPasskeys.report(attempt.login().orElseThrow());
      pages.redirect(response, links.url(ROUTE, request, response, flow));
    } else {
      Page page =
          Page.of("lost-factor")
              .with("hasCodes", codes.left(attempt.userId()) > 0)
              .with("mayWait", lostPasskeys.mayReport(attempt.login().orElseThrow()))
              .with("days", FactorRemovals.WAIT.toDays())
              .with(
                  "dueAt",
                  removals
                      .dueAt(attempt.userId())
                      .map(
                          due ->
                              DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'")
                                  .withZone(ZoneOffset.UTC)
                                  .format(due))
                      .orElse(null))
              .with("signInUrl", links.url(request, response, flow));
      stepPages.show(request, response, flow, attempt, page);
    }
  }
}
