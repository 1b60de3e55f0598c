package dev.lintel.authn.methods;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.FlowForms;
import dev.lintel.authn.flow.FlowLinks;
import dev.lintel.authn.flow.HookRefusals;
import dev.lintel.authn.flow.ProviderRedirects;
import dev.lintel.authn.flow.SignInBranding;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.trail.hooks.Verdict;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The page that tells someone of the account with their insurance number. It describes none. */
@Controller
final class InsurerChangeController {
  static final String ROUTE = Routes.SIGN_IN + "/insurer-change";

  private record Offer(Flow flow, InsurerChange change, Provider provider, UUID userId) {}

  private interface Handler {
    void handle(Offer offer) throws IOException;
  }

  private final InsurerChanges changes;
  private final Providers providers;
  private final ProviderRedirects providerRedirects;
  private final FlowForms forms;
  private final FlowLinks links;
  private final SignInBranding branding;
  private final Pages pages;

  InsurerChangeController(
      InsurerChanges changes,
      Providers providers,
      ProviderRedirects providerRedirects,
      FlowForms forms,
      FlowLinks links,
      SignInBranding branding,
      Pages pages) {
    this.changes = changes;
    this.providers = providers;
    this.providerRedirects = providerRedirects;
    this.forms = forms;
    this.links = links;
    this.branding = branding;
    this.pages = pages;
  }

  @GetMapping(ROUTE)
  @Allowed(Who.ANYONE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    withOffer(
        request,
        response,
        offer -> {
          Flow flow = offer.flow();
          Page page =
              Page.of("insurer-change")
                  .with("byNumber", opensByNumber(offer))
                  .with("mayCreate", offer.provider().createAccounts())
                  .with("reference", offer.change().reference())
                  .with("flow", links.seal(request, response, offer.change().addedTo(flow)))
                  .with("signInUrl", links.url(request, response, flow));
          pages.show(
              request,
              response,
              page.in(flow.request().callback().locales())
                  .branded(branding.sender(flow))
                  .leadingAnywhere());
        });
  }

  @PostMapping(ROUTE)
  @Allowed(Who.ANYONE)
  void choose(HttpServletRequest request, HttpServletResponse response) throws IOException {
    boolean wantsNew = Parameters.find(request, "decision").filter("new"::equals).isPresent();
    withOffer(
        request,
        response,
        offer -> {
          InsurerChange change = offer.change();
          if (!wantsNew && !change.personWasAsked() && opensByNumber(offer)) {
            Flow chosen =
                offer.flow().answered(ProviderRedirects.CHOSEN_ACCOUNT, offer.userId().toString());
            providerRedirects.redirect(
                request,
                response,
                chosen,
                offer.provider(),
                change.identity().issuer(),
                change.upstreamRequest().appToApp());
            return;
          }
          Flow next =
              wantsNew
                  ? changes.signIn(request, response, offer.flow(), change, offer.provider())
                  : changes.existing(request, response, offer.flow(), change, offer.provider());
          pages.redirect(response, links.url(request, response, next));
        });
  }

  private boolean opensByNumber(Offer offer) {
    return changes.opensByNumber(offer.userId(), offer.change().assertion(offer.provider()));
  }

  /** Where nothing is on offer any more, the sign-in goes on without it. */
  private void withOffer(HttpServletRequest request, HttpServletResponse response, Handler handler)
      throws IOException {
    FlowForms.Current current = forms.current(request, response);
    if (current == null) {
      return;
    } else if (!current.sameBrowser()) {
      pages.redirect(response, links.retryUrl(request));
      return;
    }
    Flow flow = InsurerChange.removedFrom(current.flow());
    InsurerChange change = InsurerChange.in(current.flow()).orElse(null);
    Provider provider =
        change == null ? null : providers.find(change.identity().provider()).orElse(null);
    if (change == null || provider == null) {
      pages.redirect(response, links.url(request, response, flow));
      return;
    }
    try {
      Optional<UUID> userId = changes.offered(change, provider);
      if (userId.isPresent()) {
        handler.handle(new Offer(flow, change, provider, userId.get()));
      } else {
        pages.redirect(response, links.url(request, response, Flow.of(flow.request())));
      }
    } catch (UpstreamFailure failure) {
      providerRedirects.fail(request, response, flow, provider.key(), failure);
    } catch (Verdict.Refused refused) {
      pages.redirect(response, links.url(request, response, HookRefusals.addedTo(flow, refused)));
    }
  }
}
