package dev.lintel.protocol.authorize;

import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.RequestLimits;
import dev.lintel.protocol.token.AuthenticatedClient;
import dev.lintel.protocol.token.FirstTokens;
import dev.lintel.protocol.token.GrantTokenCodec;
import dev.lintel.protocol.token.GrantValidity;
import dev.lintel.protocol.token.Handler;
import dev.lintel.protocol.token.ProtocolResponses;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2DeviceCodeAuthenticationToken;
import org.springframework.stereotype.Component;

/** A device's side of RFC 8628: it asks for codes, and then polls. */
@Component
public final class DeviceGrant extends Handler<OAuth2DeviceCodeAuthenticationToken> {
  /** The other parameters concern a browser, and polling could not honour them. */
  private static final List<String> PARAMETERS =
      List.of(
          "scope",
          "resource",
          "nonce",
          "claims",
          "tenant",
          "profile",
          "provider",
          "acr_values",
          "max_age",
          "login_hint",
          "ui_locales",
          "dpop_jkt");

  private final DeviceRequests devices;
  private final RequestReader reader;
  private final RequestLimits limits;
  private final GrantTokenCodec grantTokens;
  private final Grants grants;
  private final GrantValidity validity;
  private final FirstTokens firstTokens;
  private final Issuer issuer;
  private final Clock clock;
  private final Duration lifetime;

  DeviceGrant(
      DeviceRequests devices,
      RequestReader reader,
      RequestLimits limits,
      GrantTokenCodec grantTokens,
      Grants grants,
      GrantValidity validity,
      FirstTokens firstTokens,
      Issuer issuer,
      Clock clock,
      Settings settings) {
    super(OAuth2DeviceCodeAuthenticationToken.class);
    this.devices = devices;
    this.reader = reader;
    this.limits = limits;
    this.grantTokens = grantTokens;
    this.grants = grants;
    this.validity = validity;
    this.firstTokens = firstTokens;
    this.issuer = issuer;
    this.clock = clock;
    this.lifetime = settings.get(Setting.DEVICE_CODE_TTL);
  }

  public Authentication convert(HttpServletRequest request) {
    Client client = AuthenticatedClient.current().clientFor(Client.DEVICE_CODE);
    limits.countStoredRequest(client);
    AuthorizationRequest asked =
        new AuthorizationRequest(RequestReader.convert(request, client.clientId()), client, false)
            .changed(parameters -> parameters.keySet().retainAll(PARAMETERS));
    // Stored without its code.
    Callback.Device device = new Callback.Device(new UUID(0, 0), "");
    return new AcceptedAuthorization(
        client,
        reader.accept(
            asked,
            Callback.to(
                issuer.resolve(Routes.DEVICE), Texts.bounded(asked.get("ui_locales")), device)));
  }

  public Authentication start(Authentication accepted) {
    SignInRequest request = ((AcceptedAuthorization) accepted).signIn();
    String userCode = devices.add(request, lifetime);
    String page = issuer.resolve(Routes.DEVICE);
    return new ProtocolResponses.Body(
        Map.of(
            "device_code",
            grantTokens.deviceCode(request.id()),
            "user_code",
            userCode,
            "verification_uri",
            page,
            "verification_uri_complete",
            page + "?user_code=" + userCode,
            "expires_in",
            lifetime.toSeconds(),
            "interval",
            DeviceRequests.PAUSE_SECONDS));
  }

  @Override
  protected Authentication handle(OAuth2DeviceCodeAuthenticationToken request) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    Client client = caller.clientFor(Client.DEVICE_CODE);
    Problem unknown =
        invalidGrant(
            "The device_code is unknown, used or another client's, or the person no longer has this access.");
    UUID id = grantTokens.readDeviceCode(request.getDeviceCode()).orElseThrow(() -> unknown);
    DeviceRequests.State state = devices.find(id, client).orElseThrow(() -> unknown);
    if (state.denied()) {
      throw new Problem(
          400, "access_denied", "The person did not allow the device, or may not use this app.");
    } else if (!clock.instant().isBefore(state.endsAt())) {
      throw new Problem(400, "expired_token", "The device_code has expired. Start anew.");
    } else if (state.approvedIn() == null) {
      throw devices.isTooSoon(id)
          ? new Problem(400, "slow_down", "Wait five seconds longer between requests.")
          : new Problem(400, "authorization_pending", "The person has not answered yet.");
    }
    return grants
        .answering(state.approvedIn())
        .filter(
            grantState ->
                validity.isStillValid(client, grantState)
                    && grantState.grant().codeParameters().binding().isMetBy(caller.binding()))
        .flatMap(grantState -> devices.spend(id, () -> firstTokens.issue(caller, grantState)))
        .orElseThrow(() -> unknown);
  }
}
