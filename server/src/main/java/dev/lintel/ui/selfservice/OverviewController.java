package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.authn.sessions.SignedIn;
import dev.lintel.authn.steps.FirstAddresses;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.legal.Decisions;
import dev.lintel.directory.legal.Documents;
import dev.lintel.directory.legal.Edition;
import dev.lintel.directory.users.FactorRemovals;
import dev.lintel.provisioning.invitations.Offers;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** The account at a glance, and what can be ended from there. */
@Controller
@RequestMapping(Routes.ACCOUNT)
final class OverviewController {
  private static final Set<String> NOTICES = Set.of("saved", "ended", "gone", "authenticator_on");

  private final AccountPageSupport pages;
  private final Overview overview;
  private final SignedIn signedIn;
  private final Documents documents;
  private final Decisions decisions;
  private final Offers offers;
  private final FactorRemovals removals;
  private final FirstAddresses addresses;

  OverviewController(
      AccountPageSupport pages,
      Overview overview,
      SignedIn signedIn,
      Documents documents,
      Decisions decisions,
      Offers offers,
      FactorRemovals removals,
      FirstAddresses addresses) {
    this.offers = offers;
    this.pages = pages;
    this.overview = overview;
    this.signedIn = signedIn;
    this.documents = documents;
    this.decisions = decisions;
    this.removals = removals;
    this.addresses = addresses;
  }

  @GetMapping({"", "/"})
  @AccountRoute(needs = Needs.SESSION)
  Optional<Page> show(Call call) {
    return Optional.of(
        Page.of("account")
            .with("done", NOTICES.contains(call.field("done")) ? call.field("done") : null)
            .with("me", overview.me(call.account(), call.confinement()))
            .with(
                "removalDue",
                call.login().isConfined() ? null : removals.dueAt(call.userId()).orElse(null))
            .with(
                "offers",
                offers.to(call.account(), null).stream()
                    .filter(offer -> call.confinement().covers(offer.tenant().slug()))
                    .toList())
            .with("canLink", !overview.linkable(call.userId()).isEmpty())
            .with(
                "invitedAt",
                addresses
                    .invited(call.login())
                    .filter(address -> !call.login().isConfined())
                    .orElse(null))
            .with("declared", overview.declared())
            .with("canChange", overview.changeableContacts())
            .with("devices", overview.devices(call.userId(), call.sessionId(), call.confinement()))
            .with("thisDevice", call.sessionId())
            .with("apps", overview.apps(call.userId(), call.confinement()))
            .with("documents", decisions.status(call.userId())));
  }

  /** Leads from a confined session to the whole account. */
  @GetMapping("/confirm")
  @AccountRoute(needs = Needs.FRESH_SIGN_IN)
  Optional<Page> confirm(Call call) {
    return pages.goTo(call, Routes.ACCOUNT);
  }

  @PostMapping("/devices/end")
  @AccountRoute(needs = Needs.SESSION)
  Optional<Page> endDevice(Call call) {
    boolean ended =
        overview.endDevice(call.userId(), call.sessionId(), call.confinement(), call.field("id"));
    return call.field("id").equals(call.sessionId().toString())
        ? pages.leaveFor(call, Routes.LOGOUT)
        : pages.done(call, ended ? "ended" : "gone");
  }

  @PostMapping("/apps/end")
  @AccountRoute(needs = Needs.SESSION)
  Optional<Page> endApp(Call call) {
    return pages.done(
        call,
        signedIn.endApp(call.userId(), call.field("id"), call.confinement()) ? "ended" : "gone");
  }

  /**
   * The button is named {@code accept} or {@code withdraw}, and its value is the document's key.
   */
  @PostMapping("/legal")
  @AccountRoute(needs = Needs.SESSION)
  Optional<Page> decide(Call call) {
    boolean accepted = !call.field("accept").isEmpty();
    String key = call.field(accepted ? "accept" : "withdraw");
    for (Edition edition : documents.current()) {
      edition
          .among(List.of(key))
          .ifPresent(
              document ->
                  decisions.decide(
                      call.userId(), edition, document.language(), accepted, null, null));
    }
    return pages.done(call, "saved");
  }
}
