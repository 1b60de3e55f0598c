package dev.lintel.signin;

import dev.lintel.accounts.Accounts;
import dev.lintel.web.Page;
import dev.lintel.web.Pages;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import org.springframework.stereotype.Component;

/** Shows a step's page, with what all of them have in common. */
@Component
final class StepPages {
  private final Pages pages;
  private final FlowLinks links;
  private final Accounts accounts;
  private final Clock clock;

  StepPages(Pages pages, FlowLinks links, Accounts accounts, Clock clock) {
    this.pages = pages;
    this.links = links;
    this.accounts = accounts;
    this.clock = clock;
  }

  void show(
      HttpServletRequest request, HttpServletResponse response, Flow flow, Visit visit, Page page)
      throws IOException {
    Callback callback = flow.request().callback();
    page.in(callback.locales())
        .leadingTo(callback.redirectUri())
        .with("client", visit.client())
        .with("flow", links.seal(request, response, flow.showing(visit.seat())));
    if (visit.login().isPresent()) {
      Flow afresh = Flow.of(flow.request()).in(flow.sessionId());
      Flow otherAccount = afresh.answered(CredentialsStep.NAME, CredentialsStep.OTHER_ACCOUNT);
      page.with("person", accounts.find(visit.userId()).orElseThrow().person())
          .with("otherAccountUrl", links.url(request, response, otherAccount))
          .with("otherTenantUrl", links.url(request, response, flow.answered(TenantStep.NAME, "")));
    }
    if (flow.setback() != null) {
      explain(flow.setback(), page, response);
    }
    pages.show(request, response, page);
  }

  private void explain(Flow.Setback setback, Page page, HttpServletResponse response) {
    page.with("username", setback.username());
    if (setback.until() == null) {
      page.with("setback", setback.reason());
      return;
    }
    long millis = Duration.between(clock.instant(), setback.until()).toMillis();
    if (millis > 0) {
      long seconds = (millis + 999) / 1000;
      long minutes = (seconds + 59) / 60;
      response.setHeader("Retry-After", Long.toString(seconds));
      page.status(429)
          .with("setback", setback.reason() + (minutes == 1 ? "_one" : ""))
          .with("minutes", minutes);
    }
  }
}
