package dev.lintel.authn.methods;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.FlowForms;
import dev.lintel.authn.flow.FlowLinks;
import dev.lintel.authn.flow.HookRefusals;
import dev.lintel.authn.flow.ProviderRedirects;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.flow.SignIn;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.federation.broker.PostedCallbacks;
import dev.lintel.federation.broker.UpstreamRequests;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.trail.hooks.Verdict;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;

/** Where people return from a provider. */
@Controller
final class CallbackController {

  private final UpstreamRequests upstreamRequests;
  private final Providers providers;
  private final ProviderRedirects providerRedirects;
  private final SignIn signIn;
  private final FlowForms forms;
  private final FlowLinks links;
  private final Pages pages;
  private final ProviderSignIn providerSignIn;
  private final InsurerChanges insurerChanges;
  private final PostedCallbacks postedCallbacks;
  private final Issuer issuer;

  CallbackController(
      UpstreamRequests upstreamRequests,
      Providers providers,
      ProviderRedirects providerRedirects,
      SignIn signIn,
      FlowForms forms,
      FlowLinks links,
      Pages pages,
      ProviderSignIn providerSignIn,
      InsurerChanges insurerChanges,
      PostedCallbacks postedCallbacks,
      Issuer issuer) {
    this.upstreamRequests = upstreamRequests;
    this.providers = providers;
    this.providerRedirects = providerRedirects;
    this.signIn = signIn;
    this.forms = forms;
    this.links = links;
    this.pages = pages;
    this.providerSignIn = providerSignIn;
    this.insurerChanges = insurerChanges;
    this.postedCallbacks = postedCallbacks;
    this.issuer = issuer;
  }

  @PostMapping(Routes.UPSTREAM + "/{key}/callback")
  @Allowed(Who.ANYONE)
  void posted(@PathVariable String key, HttpServletRequest request, HttpServletResponse response) {
    pages.redirect(
        response,
        Urls.withQuery(
            issuer.resolve(request.getRequestURI()),
            postedCallbacks.query(key, Parameters.all(request))));
  }

  @GetMapping(Routes.UPSTREAM + "/{key}/callback")
  @Allowed(Who.ANYONE)
  void callback(@PathVariable String key, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Map<String, String> parameters = postedCallbacks.parameters(key, Parameters.all(request));
    String state = parameters.getOrDefault("state", "");
    UpstreamRequests.Stored stored = upstreamRequests.find(key, state).orElse(null);
    SealedForms.Opened<Flow> opened =
        stored == null ? null : links.open(request, stored.sealedFlow()).orElse(null);
    // In any other browser it would sign a stranger in, or link their account. An app brings no
    // cookie.
    if (stored == null
        || opened == null
        || !(opened.sameBrowser() || stored.upstreamRequest().appToApp())
        || request.getMethod().equals("HEAD")
        || !upstreamRequests.spend(state)) {
      pages.show(request, response, Page.notice("return_over").status(400));
      return;
    }
    Flow flow = opened.state();
    try {
      Provider provider =
          providers
              .find(key)
              .orElseThrow(() -> UpstreamFailure.down("Its entry has been disabled"));
      Assertion assertion = upstreamRequests.finish(provider, stored.upstreamRequest(), parameters);
      if (flow.answers().containsKey(ProviderRedirects.LINKING)) {
        pages.redirect(response, providerSignIn.link(request, response, flow, assertion));
      } else if (insurerChanges.applies(flow, assertion)) {
        if (opened.sameBrowser()) {
          pages.redirect(
              response,
              insurerChanges.begin(request, response, flow, assertion, stored.upstreamRequest()));
        } else {
          signIn.refuseForApp(request, response, flow);
        }
      } else if (stored.upstreamRequest().appToApp()) {
        Sessions.Opened session =
            providerSignIn.signInForApp(flow, assertion, stored.upstreamRequest());
        signIn.resumeForApp(
            request,
            response,
            forms.client(flow.request()),
            SessionOpener.admitted(flow, session),
            session,
            opened.sameBrowser());
      } else {
        pages.redirect(
            response,
            links.url(
                request,
                response,
                providerSignIn.signIn(
                    request, response, flow, assertion, stored.upstreamRequest())));
      }
    } catch (UpstreamFailure failure) {
      providerRedirects.fail(request, response, flow, key, failure);
    } catch (Verdict.Refused refused) {
      if (opened.sameBrowser()) {
        pages.redirect(response, links.url(request, response, HookRefusals.addedTo(flow, refused)));
      } else {
        signIn.refuseForApp(request, response, HookRefusals.addedTo(flow, refused));
      }
    }
  }
}
