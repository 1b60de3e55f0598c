package dev.lintel.authn.flow;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.steps.AddressStep;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.ConsentStep;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.authn.steps.DeviceStep;
import dev.lintel.authn.steps.RequestedApis;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.SignInReason;
import dev.lintel.authn.steps.StrengthStep;
import dev.lintel.authn.steps.TenantStep;
import dev.lintel.base.web.ChosenLanguage;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Shows a step's page, with what all of them have in common. */
@Component
final class StepPages {
  private final Pages pages;
  private final FlowLinks links;
  private final Accounts accounts;
  private final CodeVerifications codeVerifications;
  private final FactorForms factors;
  private final Clock clock;
  private final SignInBranding branding;
  private final SignInOptions options;
  private final ChosenLanguage language;
  private final ApiAccess apiAccess;

  StepPages(
      Pages pages,
      FlowLinks links,
      Accounts accounts,
      CodeVerifications codeVerifications,
      FactorForms factors,
      Clock clock,
      SignInBranding branding,
      SignInOptions options,
      ChosenLanguage language,
      ApiAccess apiAccess) {
    this.apiAccess = apiAccess;
    this.branding = branding;
    this.pages = pages;
    this.links = links;
    this.accounts = accounts;
    this.codeVerifications = codeVerifications;
    this.factors = factors;
    this.clock = clock;
    this.options = options;
    this.language = language;
  }

  void show(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow given,
      SignInAttempt attempt,
      Page page)
      throws IOException {
    Flow flow = given;
    if (SignInReason.FRESH.isShownOn(page) || SignInReason.ENROL.isShownOn(page)) {
      flow =
          given
              .answered(StrengthStep.ENROLLING, attempt.userId().toString())
              .withError(given.formError());
    } else if (page.template().equals("signin")) {
      flow = given.without(StrengthStep.ENROLLING);
    }
    // Offer to switch accounts, unless an account page is waiting for this one.
    if (!attempt.isForAccount() || attempt.parameters().subject() == null) {
      page.with(
          "otherAccountUrl",
          links.url(
              request,
              response,
              Flow.of(flow.request())
                  .forSession(flow.sessionId())
                  .answered(CredentialsStep.NAME, CredentialsStep.OTHER_ACCOUNT)));
    }
    if (page.template().equals("signin")) {
      options.offer(
          request,
          response,
          flow,
          attempt,
          page,
          flow.formError() == null ? null : flow.formError().username());
    } else {
      Account account = accounts.find(attempt.userId()).orElseThrow();
      page.with("person", account.person())
          .with("otherTenantUrl", links.url(request, response, flow.answered(TenantStep.NAME, "")));
      switch (page.template()) {
        case "second-factor" ->
            factors.offerPasskey(
                request,
                response,
                page.with(
                    "lostUrl",
                    links.url(LostFactorController.ROUTE, request, response, flow.withError(null))),
                account.id());
        case "totp-setup" -> factors.offerAuthenticator(request, response, page, account);
        case AddressStep.NAME ->
            page.with(
                "codeFlow",
                links.seal(
                    request,
                    response,
                    flow.withCodeVerification(
                        new CodeVerification(CodeVerification.Kind.EMAIL_CODE, Map.of(), null))));
        case ConsentStep.NAME, DeviceStep.NAME -> {
          List<String> resources = flow.request().codeParameters().resources();
          page.with(
              "apis",
              new RequestedApis(
                  apiAccess.named(resources.isEmpty() ? attempt.client().audience() : resources)));
        }
        default -> {}
      }
    }
    page.with("flow", links.seal(request, response, flow.showing(attempt.tenantContext())));
    if (!page.template().equals("offer")) {
      page.branded(
          attempt.membership() == null
              ? branding.sender(flow)
              : attempt.membership().tenant().brand());
    }
    send(request, response, flow, attempt.client(), page);
  }

  void show(HttpServletRequest request, HttpServletResponse response, Flow given, Client client)
      throws IOException {
    Flow flow = codeVerifications.current(given, requireNonNull(given.codeVerification()));
    CodeVerification codeVerification = requireNonNull(flow.codeVerification());
    Page page =
        codeVerifications
            .page(codeVerification)
            .branded(branding.sender(flow))
            .with(
                "flow", links.seal(request, response, flow.withCodeVerification(codeVerification)))
            .with(
                "restartUrl",
                links.url(
                    request, response, flow.withCodeVerification(codeVerification.with(null))))
            .with("signInUrl", links.url(request, response, flow.withCodeVerification(null)));
    send(request, response, flow, client, page);
  }

  private void send(
      HttpServletRequest request, HttpServletResponse response, Flow flow, Client client, Page page)
      throws IOException {
    Callback callback = flow.request().callback();
    if (!client.clientId().equals(Client.ACCOUNT_PAGES)) {
      language.remember(request, response, callback.locales());
    }
    page.in(callback.locales()).leadingTo(callback.redirectUri()).with("client", client);
    if (flow.formError() != null) {
      explain(flow.formError(), page, response);
    }
    pages.show(request, response, page);
  }

  private void explain(Flow.FormError formError, Page page, HttpServletResponse response) {
    page.with("username", page.value("confirming") == null ? formError.username() : null)
        .with("field", formError.field());
    if (formError.until() == null) {
      page.with("setback", formError.reason());
      return;
    }
    long millis = Duration.between(clock.instant(), formError.until()).toMillis();
    if (millis > 0) {
      long seconds = (millis + 999) / 1000;
      long minutes = (seconds + 59) / 60;
      response.setHeader("Retry-After", Long.toString(seconds));
      page.status(429)
          .with("setback", formError.reason() + (minutes == 1 ? "_one" : ""))
          .with("minutes", minutes);
    }
  }
}
