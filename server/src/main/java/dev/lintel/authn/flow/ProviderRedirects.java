package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.steps.AuthorizationParameters;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.authn.steps.Prompt;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.RepeatedForms;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.federation.broker.UpstreamRequests;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Sends a browser to a provider, and brings it back to the sign-in page if that does not work. */
@Component
public final class ProviderRedirects {
  private static final Logger LOG = LoggerFactory.getLogger(ProviderRedirects.class);

  /**
   * A flow with this answer is no sign-in: its person wants to link the provider to their account.
   */
  public static final String LINKING = "linking";

  /** Its answer is the key of the provider to link. */
  public static final String LINKED_PROVIDER = "linked provider";

  /** Its answer is the account that someone who has changed insurer has chosen to go on with. */
  public static final String CHOSEN_ACCOUNT = "chosen account";

  public static final String PICKER = Routes.SIGN_IN + "/insurers";

  private final UpstreamRequests upstreamRequests;
  private final FlowLinks links;
  private final SessionCookie cookie;
  private final SessionOpener sessionOpener;
  private final Pages pages;
  private final Issuer issuer;

  ProviderRedirects(
      UpstreamRequests upstreamRequests,
      FlowLinks links,
      SessionCookie cookie,
      SessionOpener sessionOpener,
      Pages pages,
      Issuer issuer) {
    this.upstreamRequests = upstreamRequests;
    this.links = links;
    this.cookie = cookie;
    this.sessionOpener = sessionOpener;
    this.pages = pages;
    this.issuer = issuer;
  }

  /** Sends the browser to the provider, or first to the list of insurers if one must be chosen. */
  public void redirect(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      Provider provider,
      @Nullable String insurer,
      boolean appToApp)
      throws IOException {
    String sealedFlow = links.seal(request, response, flow.withError(null));
    boolean hasInsurers = provider.settings().hasInsurers();
    if (hasInsurers && insurer == null) {
      pages.redirect(
          response,
          Urls.withQuery(
              issuer.resolve(PICKER), Map.of("request", sealedFlow, "provider", provider.key())));
      return;
    }
    // The stored request is spent when the person comes back, so a later press needs a new one.
    RepeatedForms.allowRetry(request);
    try {
      String url =
          upstreamRequests.begin(
              provider,
              options(request, flow, provider),
              hasInsurers ? insurer : null,
              appToApp,
              sealedFlow);
      if (!hasInsurers) {
        pages.leave(request, response, url, flow.request().callback().locales());
      } else {
        // A phone opens the insurer's app only for the tap's own redirect.
        pages.redirect(response, url);
      }
    } catch (UpstreamFailure failure) {
      fail(request, response, flow, provider.key(), failure);
    }
  }

  public void fail(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      String provider,
      UpstreamFailure failure) {
    LOG.warn(
        "A sign-in through {} failed in request {}: {}",
        provider,
        Origin.current().traceId(),
        failure.getMessage());
    if (flow.answers().containsKey(LINKING)) {
      pages.redirect(
          response, issuer.resolve(Routes.ACCOUNT + "/providers?failed=" + failure.reason()));
      return;
    }

    sessionOpener.recordFailure(
        flow, null, new LoginMethod(provider), "provider_" + failure.reason(), null);
    Flow again =
        flow.confirming().isPresent()
            ? flow.withError(Flow.FormError.of("provider_" + failure.reason()))
            : flow.answered(CredentialsStep.NAME, CredentialsStep.OTHER_ACCOUNT)
                .withError(Flow.FormError.of("provider_" + failure.reason()));
    pages.redirect(response, links.url(request, response, again));
  }

  /**
   * Someone who is sent back to the provider that they are signed in through must prove it there
   * anew. So must one who links it: someone else may still be signed in there.
   */
  private UpstreamRequest.Options options(
      HttpServletRequest request, Flow flow, Provider provider) {
    AuthorizationParameters parameters = flow.request().parameters();
    boolean again =
        cookie
            .session(request)
            .filter(session -> session.login().method().equals(provider.loginMethod()))
            .isPresent();
    // Lintel's own levels mean nothing there, except that two factors are wanted.
    List<String> levels =
        Stream.concat(
                Formats.words(parameters.acrValues()).stream(),
                parameters.secondFactor() || provider.isGesundheitsId()
                    ? provider.settings().twoFactorAcrValues().stream()
                    : Stream.empty())
            .distinct()
            .toList();
    return new UpstreamRequest.Options(
        again
            || flow.confirming().isPresent()
            || flow.answers().containsKey(LINKING)
            || flow.answers().containsKey(CHOSEN_ACCOUNT)
            || parameters.has(Prompt.LOGIN),
        parameters.has(Prompt.SELECT_ACCOUNT),
        parameters.maxAge(),
        levels.isEmpty() ? null : String.join(" ", levels),
        flow.request().callback().locales(),
        parameters.loginHint(),
        flow.request().clientId().equals(Client.ACCOUNT_PAGES)
            || parameters.scopes().contains(Scopes.ACCOUNT));
  }
}
