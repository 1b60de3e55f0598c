package dev.lintel.authn.flow;

import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.RepeatedForms;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.trail.hooks.Verdict;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Takes the flow from a sign-in page's address or form, and deals with one that is of no use. */
@Component
public final class FlowForms {
  public record Current(Flow flow, Client client, boolean sameBrowser) {}

  private final FlowLinks links;
  private final Clients clients;
  private final Pages pages;
  private final Issuer issuer;
  private final Clock clock;
  private final Duration lifetime;

  FlowForms(
      FlowLinks links,
      Clients clients,
      Pages pages,
      Issuer issuer,
      Clock clock,
      Settings settings) {
    this.links = links;
    this.clients = clients;
    this.pages = pages;
    this.issuer = issuer;
    this.clock = clock;
    this.lifetime = settings.get(Setting.SIGNIN_TTL);
  }

  /** Answers a POST with a redirect to the flow as {@code answering} leaves it. */
  public void submit(
      HttpServletRequest request, HttpServletResponse response, UnaryOperator<Flow> answering)
      throws IOException {
    Current current = current(request, response);
    if (current != null) {
      // Another site's POST comes without cookies. To seal anything now would replace them.
      if (!current.sameBrowser()) {
        pages.redirect(response, links.retryUrl(request));
        return;
      }
      Flow answered;
      try {
        answered = answering.apply(current.flow());
      } catch (Verdict.Refused refused) {
        answered = HookRefusals.addedTo(current.flow(), refused);
      }
      if (answered.formError() != null) {
        RepeatedForms.allowRetry(request);
      }
      pages.redirect(response, links.url(request, response, answered));
    }
  }

  /** The flow that the request carries. Null if there is none to go on with; that is answered. */
  public @Nullable Current current(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    SealedForms.Opened<Flow> opened = links.open(request).orElse(null);
    if (opened == null) {
      pages.redirect(response, issuer.resolve("/"));
      return null;
    }
    Flow flow = opened.state();
    Callback callback = flow.request().callback();
    Client client = client(flow.request());
    if (clock.instant().isAfter(flow.request().receivedAt().plus(lifetime))) {
      sendToStart(request, response, client, callback);
      return null;
    }
    if (opened.sameBrowser()) {
      return new Current(flow, client, true);
    }
    // In another browser, or after cookies were cleared, the request holds but no answer does.
    Flow.FormError why = links.isRetry(request) ? Flow.FormError.of("cookies") : null;
    return new Current(Flow.of(flow.request()).withError(why), client, false);
  }

  public Client client(SignInRequest request) {
    if (request.clientId().equals(Client.ACCOUNT_PAGES)) {
      return Client.accountPages(issuer.resolve(Routes.ACCOUNT));
    }
    return clients
        .find(request.clientId())
        .filter(
            found ->
                request.callback().device() != null
                    ? found.may(Client.DEVICE_CODE)
                    : found.acceptsRedirect(request.callback().redirectUri()))
        .orElseThrow(
            () -> Problem.invalidRequest("The client_id or redirect_uri is no longer valid."));
  }

  /** A bookmark or a forgotten tab: the app no longer knows this request, so it must start anew. */
  private void sendToStart(
      HttpServletRequest request, HttpServletResponse response, Client client, Callback callback)
      throws IOException {
    Optional<String> start =
        callback.device() != null
            ? Optional.of(callback.redirectUri())
            : client.startAddress(callback.redirectUri());
    if (start.isPresent()) {
      pages.leave(request, response, start.get(), callback.locales());
    } else {
      pages.show(
          request, response, Page.notice("stale").in(callback.locales()).with("client", client));
    }
  }
}
