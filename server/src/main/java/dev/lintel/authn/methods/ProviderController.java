package dev.lintel.authn.methods;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.FlowForms;
import dev.lintel.authn.flow.FlowLinks;
import dev.lintel.authn.flow.ProviderRedirects;
import dev.lintel.authn.flow.SignInBranding;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.federation.broker.UpstreamRequests;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The buttons of the providers, and the picker of insurers. */
@Controller
final class ProviderController {
  private static final int MAX_SEARCH = 100;

  private final FlowForms forms;
  private final FlowLinks links;
  private final ProviderRedirects providerRedirects;
  private final Providers providers;
  private final UpstreamRequests upstreamRequests;
  private final SignInBranding branding;
  private final Pages pages;

  ProviderController(
      FlowForms forms,
      FlowLinks links,
      ProviderRedirects providerRedirects,
      Providers providers,
      UpstreamRequests upstreamRequests,
      SignInBranding branding,
      Pages pages) {
    this.forms = forms;
    this.links = links;
    this.providerRedirects = providerRedirects;
    this.providers = providers;
    this.upstreamRequests = upstreamRequests;
    this.branding = branding;
    this.pages = pages;
  }

  @PostMapping(Routes.SIGN_IN + "/provider")
  @Allowed(Who.ANYONE)
  void choose(HttpServletRequest request, HttpServletResponse response) throws IOException {
    FlowForms.Current current = forms.current(request, response);
    if (current == null) {
      return;
    }
    Optional<Provider> provider = chosen(request, current);
    if (!current.sameBrowser()) {
      pages.redirect(response, links.retryUrl(request));
    } else if (provider.isEmpty()) {
      pages.redirect(response, links.url(request, response, current.flow()));
    } else {
      providerRedirects.redirect(
          request,
          response,
          current.flow(),
          provider.get(),
          Parameters.find(request, "insurer").orElse(null),
          false);
    }
  }

  @GetMapping(ProviderRedirects.PICKER)
  @Allowed(Who.ANYONE)
  void insurers(HttpServletRequest request, HttpServletResponse response) throws IOException {
    FlowForms.Current current = forms.current(request, response);
    if (current == null) {
      return;
    }
    Flow flow = current.flow();
    Provider provider =
        chosen(request, current).filter(found -> found.settings().hasInsurers()).orElse(null);
    if (provider == null) {
      pages.redirect(response, links.url(request, response, flow));
      return;
    }
    String typed = Parameters.find(request, "q").orElse("");
    String search = typed.substring(0, Math.min(typed.length(), MAX_SEARCH));
    try {
      Page page =
          Page.of("insurers")
              .with("insurers", upstreamRequests.insurers(provider))
              .with("search", search)
              .with("provider", provider)
              .with("flow", links.seal(request, response, flow))
              .with("signInUrl", links.url(request, response, flow));
      pages.show(
          request,
          response,
          page.in(flow.request().callback().locales())
              .branded(branding.sender(flow))
              .leadingAnywhere());
    } catch (UpstreamFailure failure) {
      providerRedirects.fail(request, response, flow, provider.key(), failure);
    }
  }

  private Optional<Provider> chosen(HttpServletRequest request, FlowForms.Current current) {
    return Parameters.find(request, "provider")
        .filter(
            key ->
                key.equals(
                    current.flow().answers().getOrDefault(ProviderRedirects.LINKED_PROVIDER, key)))
        .flatMap(providers::find)
        .filter(provider -> provider.serves(current.client()));
  }
}
