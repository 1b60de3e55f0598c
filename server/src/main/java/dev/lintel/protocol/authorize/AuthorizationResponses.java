package dev.lintel.protocol.authorize;

import dev.lintel.authn.flow.AuthorizationResponder;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.Prompt;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Errors;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.protocol.logout.FrontChannelLogouts;
import dev.lintel.protocol.token.GrantTokenCodec;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** The answer to an authorization request (RFC 6749 4.1.2), with {@code iss} (RFC 9207). */
@Component
final class AuthorizationResponses implements AuthorizationResponder {
  private final GrantTokenCodec grantTokens;
  private final Pages pages;
  private final Issuer issuer;
  private final PushedRequests pushed;
  private final DeviceRequests devices;
  private final FrontChannelLogouts frontChannel;

  AuthorizationResponses(
      GrantTokenCodec grantTokens,
      Pages pages,
      Issuer issuer,
      PushedRequests pushed,
      DeviceRequests devices,
      FrontChannelLogouts frontChannel) {
    this.grantTokens = grantTokens;
    this.pages = pages;
    this.issuer = issuer;
    this.pushed = pushed;
    this.devices = devices;
    this.frontChannel = frontChannel;
  }

  @Override
  public void granted(
      HttpServletRequest request, HttpServletResponse response, SignInRequest signIn, UUID grantId)
      throws IOException {
    Callback callback = signIn.callback();
    if (callback.device() != null) {
      tell(
          request,
          response,
          callback,
          devices.approve(callback.device(), signIn.clientId(), grantId)
              ? "device_connected"
              : "device_late");
    } else {
      pushed.spend(signIn);
      frontChannel.expect(request, response, signIn.clientId(), grantId);
      // This sign-in may have taken the place of another person's.
      List<String> frames =
          mayPassAPage(signIn) ? frontChannel.takeDue(request, response) : List.of();
      send(request, response, callback, Map.of("code", grantTokens.code(grantId)), frames);
    }
  }

  @Override
  public void refused(
      HttpServletRequest request,
      HttpServletResponse response,
      Callback callback,
      String error,
      String description)
      throws IOException {
    if (callback.device() != null) {
      tell(
          request,
          response,
          callback,
          devices.deny(callback.device()) ? "device_refused" : "device_late");
      return;
    }
    Map<String, String> result =
        Map.of("error", error, "error_description", Errors.description(description));
    send(request, response, callback, result, List.of());
  }

  @Override
  public void refusedDevice(Callback.Device device) {
    devices.deny(device);
  }

  /** A device learns the result by polling, so only the person is left to tell. */
  private void tell(
      HttpServletRequest request, HttpServletResponse response, Callback callback, String notice)
      throws IOException {
    pages.show(request, response, Page.notice(notice).in(callback.locales()));
  }

  /** A silent request may be in a frame, and an installed app opens only for a tap's redirect. */
  private static boolean mayPassAPage(SignInRequest signIn) {
    return !signIn.parameters().has(Prompt.NONE)
        && !signIn.callback().appLink()
        && Urls.isWeb(URI.create(signIn.callback().redirectUri()));
  }

  private void send(
      HttpServletRequest request,
      HttpServletResponse response,
      Callback callback,
      Map<String, String> result,
      List<String> frames)
      throws IOException {
    Map<String, String> parameters = new TreeMap<>(result);
    parameters.put("iss", issuer.url());
    if (callback.state() != null) {
      parameters.put("state", callback.state());
    }
    if (callback.formPost()) {
      pages.post(request, response, callback.redirectUri(), parameters, callback.locales(), frames);
      return;
    }
    String url =
        callback.fragment()
            ? Urls.withFragment(callback.redirectUri(), parameters)
            : Urls.withQuery(callback.redirectUri(), parameters);
    if (callback.appLink()) {
      // A phone opens the app only for the tap's own redirect, not for a page that moves on.
      pages.redirect(response, url);
    } else {
      pages.leave(request, response, url, callback.locales(), frames);
    }
  }
}
