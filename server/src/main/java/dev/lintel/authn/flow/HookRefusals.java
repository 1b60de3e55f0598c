package dev.lintel.authn.flow;

import dev.lintel.authn.steps.AuthorizationParameters;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.authn.steps.ProfileStep;
import dev.lintel.authn.steps.TenantStep;
import dev.lintel.base.input.Json;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.members.Memberships;
import dev.lintel.keys.Randoms;
import dev.lintel.trail.hooks.Verdict;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.springframework.stereotype.Component;

/**
 * The page for someone whom a hook has not let in. The flow carries the refusal, so a reload asks
 * no hook.
 */
@Component
public final class HookRefusals {
  /** Its template, and the answer with which the person goes back to the app. */
  static final String NAME = "hook";

  /** The answer that tells one try from the next. */
  static final String TRY = "hook try";

  private static final String REFUSAL = "hook refusal";

  private final FlowLinks links;
  private final SignInBranding branding;
  private final AuthorizationResponder responder;
  private final Pages pages;
  private final SessionOpener sessionOpener;
  private final Memberships memberships;

  HookRefusals(
      FlowLinks links,
      SignInBranding branding,
      AuthorizationResponder responder,
      Pages pages,
      SessionOpener sessionOpener,
      Memberships memberships) {
    this.links = links;
    this.branding = branding;
    this.responder = responder;
    this.pages = pages;
    this.sessionOpener = sessionOpener;
    this.memberships = memberships;
  }

  /** It keeps the page for a code, since that code is still unspent. */
  public static Flow addedTo(Flow flow, Verdict.Refused refused) {
    return flow.without(NAME)
        .answered(REFUSAL, Json.write(refused.refusal()))
        .withCodeVerification(flow.codeVerification());
  }

  /** What every page says of a refusal. */
  public static Page page(Verdict.Refusal refusal) {
    return Page.of(NAME)
        .status(refusal.failed() ? 503 : 403)
        .with(
            "kind",
            (refusal.registration() ? "registration" : "signin")
                + (refusal.failed() ? "_failed" : "_denied"))
        .with("failed", refusal.failed())
        .with("message", refusal.message());
  }

  static Optional<Verdict.Refusal> in(Flow flow) {
    return Optional.ofNullable(flow.answers().get(REFUSAL))
        .map(json -> Json.MAPPER.readValue(json, Verdict.Refusal.class));
  }

  void show(
      HttpServletRequest request,
      HttpServletResponse response,
      Client client,
      Flow flow,
      Verdict.Refusal refusal)
      throws IOException {
    Callback callback = flow.request().callback();
    // No one is sent to an unvetted app before they have been told where that is.
    boolean mayGoBack =
        callback.device() == null
            && !client.clientId().equals(Client.ACCOUNT_PAGES)
            && !(client.isUnvetted() && refusal.registration());
    if (mayGoBack && flow.answers().containsKey(NAME)) {
      responder.refused(request, response, callback, refusal.error(), refusal.description());
      return;
    }
    Page page =
        page(refusal)
            .in(callback.locales())
            .branded(branding.sender(flow))
            .leadingTo(callback.redirectUri())
            .with("client", client);
    if (callback.device() != null && !refusal.failed() && !refusal.registration()) {
      responder.refusedDevice(callback.device());
      page.with("deviceRefused", true);
    } else {
      Flow again = flow.without(REFUSAL).answered(TRY, Randoms.token());
      Flow asAnother =
          Flow.of(flow.request())
              .forSession(flow.sessionId())
              .answered(CredentialsStep.NAME, CredentialsStep.OTHER_ACCOUNT);
      page.with("flow", mayGoBack ? links.seal(request, response, flow) : null)
          .with(
              "retryUrl",
              links.url(request, response, again.withCodeVerification(flow.codeVerification())))
          .with("otherAccountUrl", links.url(request, response, asAnother));
      if (!refusal.registration() && !refusal.failed() && hasChoice(request, client, flow)) {
        page.with(
            "otherTenantUrl",
            links.url(
                request, response, again.without(ProfileStep.NAME).answered(TenantStep.NAME, "")));
      }
    }
    pages.show(request, response, page);
  }

  /**
   * Whether the request leaves the person another tenant or profile, for which the hook may decide
   * otherwise.
   */
  private boolean hasChoice(HttpServletRequest request, Client client, Flow flow) {
    AuthorizationParameters asked = flow.request().parameters();
    String tenant = client.tenant() == null ? asked.tenant() : client.tenant();
    return asked.profile() == null
        && sessionOpener.present(request).stream()
                .flatMap(
                    login ->
                        memberships.activeFor(login.userId(), tenant, login.confinement()).stream())
                .mapToInt(membership -> Math.max(1, membership.profiles().size()))
                .sum()
            > 1;
  }
}
