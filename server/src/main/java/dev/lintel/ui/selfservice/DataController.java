package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.protocol.logout.FrontChannelLogouts;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** Export and deletion, on the pages. */
@Controller
@RequestMapping(Routes.ACCOUNT)
final class DataController {
  private static final String ROUTE = "/data";

  private final AccountPageSupport account;
  private final PersonalData data;
  private final Pages pages;
  private final FrontChannelLogouts frontChannel;

  DataController(
      AccountPageSupport account,
      PersonalData data,
      Pages pages,
      FrontChannelLogouts frontChannel) {
    this.account = account;
    this.data = data;
    this.pages = pages;
    this.frontChannel = frontChannel;
  }

  @GetMapping(ROUTE)
  @AccountRoute(needs = Needs.FRESH_WHOLE_ACCOUNT, returnTo = ROUTE)
  Optional<Page> show(Call call) {
    return Optional.of(Page.of("account-data"));
  }

  @PostMapping("/export")
  @AccountRoute(needs = Needs.FRESH_WHOLE_ACCOUNT, returnTo = ROUTE)
  Optional<Page> export(Call call) throws IOException {
    call.response().setHeader("Cache-Control", "no-store");
    call.response().setHeader("Content-Disposition", "attachment; filename=\"account.json\"");
    Json.send(call.response(), 200, data.export(call.account(), true));
    return Optional.empty();
  }

  @PostMapping("/delete")
  @AccountRoute(needs = Needs.FRESH_WHOLE_ACCOUNT, returnTo = ROUTE)
  Optional<Page> delete(Call call) {
    if (call.field("sure").isEmpty()) {
      return AccountPageSupport.again(Page.of("account-data"), "sure", "sure");
    }
    try {
      data.delete(call.userId());
      return account.leaveFor(call, Routes.ACCOUNT + "/deleted");
    } catch (Problem refusal) {
      return Optional.of(
          Page.of("account-data")
              .status(refusal.status())
              .with("refusal", refusal.code())
              .with("orphaned", String.join(", ", data.tenantsNeedingOwner(call.userId()))));
    }
  }

  @GetMapping("/deleted")
  @Allowed(Who.ANYONE)
  void deleted(HttpServletRequest request, HttpServletResponse response) throws IOException {
    pages.show(
        request, response, Page.notice("deleted").loading(frontChannel.takeDue(request, response)));
  }
}
