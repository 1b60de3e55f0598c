package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.authn.flow.HookRefusals;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.FirstAddresses;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Contacts;
import dev.lintel.provisioning.invitations.Offers;
import dev.lintel.trail.hooks.Verdict;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/**
 * The page behind an invitation's link. Opening it changes nothing, because mail scanners open
 * every link.
 */
@Controller
@RequestMapping(Routes.INVITATION)
final class InvitationController {
  private static final String PURPOSE = "invitation";

  private final Offers offers;
  private final InvitedAccounts newcomers;
  private final Accounts accounts;
  private final AccountGate gate;
  private final Sessions sessions;
  private final Clients clients;
  private final SealedForms forms;
  private final Pages pages;
  private final Issuer issuer;
  private final FirstAddresses firstAddresses;
  private final Contacts contacts;
  private final SessionGuard signedIn;

  InvitationController(
      Offers offers,
      InvitedAccounts newcomers,
      Accounts accounts,
      AccountGate gate,
      Sessions sessions,
      Clients clients,
      SealedForms forms,
      Pages pages,
      Issuer issuer,
      FirstAddresses firstAddresses,
      Contacts contacts,
      SessionGuard signedIn) {
    this.offers = offers;
    this.newcomers = newcomers;
    this.accounts = accounts;
    this.gate = gate;
    this.sessions = sessions;
    this.clients = clients;
    this.forms = forms;
    this.pages = pages;
    this.issuer = issuer;
    this.firstAddresses = firstAddresses;
    this.contacts = contacts;
    this.signedIn = signedIn;
  }

  @GetMapping
  @Allowed(Who.ANYONE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String key = Parameters.find(request, "key").orElse("");
    Offers.Offer offer = offers.withToken(key).orElse(null);
    if (offer == null) {
      pages.show(request, response, Page.notice("invitation_over").status(410));
      return;
    }
    Optional<Account> account = accounts.findByAddress(offer.address());
    Optional<Login> login = account.flatMap(found -> loginOf(found, offer, request));
    Page page;
    if (!offer.isOpen()
        || login.filter(found -> offers.hasJoined(offer, account.orElseThrow())).isPresent()) {
      page = joined(offer);
    } else if (account.isPresent()) {
      page = form(request, response, offer, key).with("signedIn", login.isPresent());
    } else if (newcomers.arePossible()) {
      page =
          newcomers.form(
              withOwnAccount(form(request, response, offer, key), offer, request),
              offer,
              offer.member().label().givenName(),
              offer.member().label().familyName());
    } else {
      page =
          withOwnAccount(form(request, response, offer, key), offer, request)
              .with("needsAccount", true);
    }
    pages.show(request, response, page.branded(offer.tenant().brand()));
  }

  @PostMapping
  @Allowed(Who.ANYONE)
  void answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
    var form =
        Parameters.find(request, "token")
            .flatMap(token -> forms.open(request, PURPOSE, token, String.class));
    String key = form.map(SealedForms.Opened::state).orElse("");
    Offers.Offer offer = offers.withToken(key).filter(Offers.Offer::isOpen).orElse(null);
    // Or another site could sign this browser in to an account of its own making.
    if (offer == null || !form.orElseThrow().sameBrowser()) {
      pages.redirect(response, issuer.resolve(route(key)));
    } else if (Parameters.find(request, "decision").filter("deny"::equals).isPresent()) {
      pages.redirect(
          response,
          issuer.resolve(offers.decline(key) ? Routes.INVITATION + "/declined" : route(key)));
    } else if (Parameters.find(request, "decision").filter("sign-in"::equals).isPresent()) {
      gate.signInAs(request, response, null, offer.tenant().slug(), route(key));
    } else {
      try {
        accept(request, response, offer, key);
      } catch (Verdict.Refused refused) {
        pages.show(
            request,
            response,
            HookRefusals.page(refused.refusal())
                .branded(offer.tenant().brand())
                .with("invitationUrl", issuer.resolve(route(key))));
      }
    }
  }

  @GetMapping("/declined")
  @Allowed(Who.ANYONE)
  void declined(HttpServletRequest request, HttpServletResponse response) throws IOException {
    pages.show(request, response, Page.notice("declined"));
  }

  private void accept(
      HttpServletRequest request, HttpServletResponse response, Offers.Offer offer, String key)
      throws IOException {
    Account account = accounts.findByAddress(offer.address()).orElse(null);
    if (account != null) {
      Login login = loginOf(account, offer, request).orElse(null);
      if (login == null) {
        gate.signInAs(request, response, offer.address(), offer.tenant().slug(), route(key));
        return;
      } else if (offers.accept(key, account.id())) {
        sessions.choose(login.sessionId(), new TenantContext(offer.tenant().id(), null));
      }
    } else if (Parameters.find(request, "account").isPresent()) {
      withoutAddress(offer, request)
          .filter(login -> login.userId().toString().equals(request.getParameter("account")))
          .ifPresent(login -> acceptWithoutAddress(login, offer, key));
    } else if (newcomers.arePossible()) {
      InvitedAccounts.Fault fault = newcomers.create(request, response, offer, key).orElse(null);
      if (fault != null) {
        Page again =
            newcomers.form(
                form(request, response, offer, key),
                offer,
                request.getParameter("given_name"),
                request.getParameter("family_name"));
        pages.show(
            request,
            response,
            again
                .branded(offer.tenant().brand())
                .status(400)
                .with("field", fault.field())
                .with("setback", fault.reason()));
        return;
      }
    }
    Optional<String> app =
        offers
            .withToken(key)
            .filter(now -> !now.isOpen())
            .flatMap(this::app)
            .flatMap(Client::startAddress);
    pages.leave(request, response, app.orElse(issuer.resolve(route(key))), null);
  }

  private Page form(
      HttpServletRequest request, HttpServletResponse response, Offers.Offer offer, String key) {
    Page page =
        Page.of("invitation")
            .with("offer", offer)
            .with("token", forms.seal(request, response, PURPOSE, key));
    return app(offer).flatMap(Client::startAddress).map(page::leadingTo).orElse(page);
  }

  private Page joined(Offers.Offer offer) {
    Optional<Client> app = app(offer);
    return Page.of("joined")
        .with("offer", offer)
        .with("app", app.map(Client::clientName).orElse(null))
        .with("link", app.flatMap(Client::startAddress).orElse(null));
  }

  /**
   * The link has proved the address, so the account gets it too, if this sign-in may give it one.
   */
  private void acceptWithoutAddress(Login login, Offers.Offer offer, String key) {
    signedIn.change(
        login.userId(),
        login.sessionId(),
        () -> {
          if (firstAddresses.mayTake(login, offer.address())) {
            contacts.change(login.userId(), offer.address());
          }
          if (!offers.accept(key, login.userId())) {
            throw new Problem(410, "invitation_over", "The invitation has just ended.");
          }
          return true;
        });
    sessions.choose(login.sessionId(), new TenantContext(offer.tenant().id(), null));
  }

  /**
   * An account that came from a provider may have no address, and its person needs no second one.
   */
  private Page withOwnAccount(Page page, Offers.Offer offer, HttpServletRequest request) {
    Optional<Account> own =
        withoutAddress(offer, request).map(Login::userId).flatMap(accounts::find);
    return page.with("own", own.orElse(null))
        .with("maySignIn", own.isEmpty())
        .with("otherAccount", own.isEmpty() && gate.signedIn(request).isPresent());
  }

  private Optional<Login> withoutAddress(Offers.Offer offer, HttpServletRequest request) {
    return loginFor(offer, request)
        .filter(
            login ->
                accounts
                    .find(login.userId())
                    .filter(
                        account ->
                            account.person().email() == null && !offers.hasJoined(offer, account))
                    .isPresent());
  }

  private Optional<Login> loginOf(Account account, Offers.Offer offer, HttpServletRequest request) {
    return loginFor(offer, request).filter(login -> login.userId().equals(account.id()));
  }

  private Optional<Login> loginFor(Offers.Offer offer, HttpServletRequest request) {
    return gate.signedIn(request)
        .filter(login -> login.confinement().covers(offer.tenant().slug()));
  }

  private Optional<Client> app(Offers.Offer offer) {
    return Optional.ofNullable(offer.clientId()).flatMap(clients::find);
  }

  private static String route(String key) {
    return Urls.withQuery(Routes.INVITATION, Map.of("key", key));
  }
}
