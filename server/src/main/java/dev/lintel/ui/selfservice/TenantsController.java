package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.members.OwnMemberships;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.provisioning.invitations.Offers;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Joining and leaving tenants from the account page. */
@Controller
@RequestMapping(Routes.ACCOUNT)
final class TenantsController {
  private final AccountPageSupport pages;
  private final Offers offers;
  private final OwnMemberships ownMemberships;

  TenantsController(AccountPageSupport pages, Offers offers, OwnMemberships ownMemberships) {
    this.pages = pages;
    this.offers = offers;
    this.ownMemberships = ownMemberships;
  }

  /** The button is named {@code accept} or {@code decline}, and its value is the tenant's slug. */
  @PostMapping("/offers")
  @AccountRoute(needs = Needs.SESSION)
  Optional<Page> answer(Call call) {
    boolean accept = !call.field("accept").isEmpty();
    String slug = call.field(accept ? "accept" : "decline");
    boolean done =
        call.confinement().covers(slug)
            && (accept
                ? offers.acceptFrom(slug, call.userId())
                : offers.declineFrom(slug, call.account()));
    return done ? pages.done(call, "saved") : pages.done(call, "gone");
  }

  /** Asks first, since only a new invitation brings the person back. */
  @RequestMapping(
      path = "/leave",
      method = {RequestMethod.GET, RequestMethod.POST})
  @AccountRoute(needs = Needs.SESSION, returnTo = "/leave")
  Optional<Page> leave(Call call) {
    Tenant tenant =
        ownMemberships.joined(call.userId(), call.field("tenant"), call.confinement()).orElse(null);
    if (tenant == null) {
      return pages.goTo(call, Routes.ACCOUNT);
    }
    Page question = Page.of("account-leave").with("tenant", tenant);
    if (!call.isPost()) {
      return Optional.of(question);
    }
    try {
      ownMemberships.leave(call.userId(), tenant);
      return pages.done(call, "ended");
    } catch (Problem refusal) {
      return AccountPageSupport.refused(question, refusal);
    }
  }
}
