package dev.lintel.federation.broker;

import dev.lintel.base.db.Limits;
import dev.lintel.directory.clients.Client;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.oidc.OpenIdClient;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import org.springframework.stereotype.Service;

/**
 * Google ID tokens that a native app brings. Each must have a nonce of ours, which works once, for
 * that app.
 */
@Service
public final class NativeTokens {
  static final Duration NONCE_LIFETIME = Duration.ofMinutes(10);

  private final OpenIdClient openId;
  private final UpstreamRequests upstreamRequests;
  private final Limits limits;
  private final Clock clock;
  private final Digester nonces;

  NativeTokens(
      OpenIdClient openId,
      UpstreamRequests upstreamRequests,
      Limits limits,
      Clock clock,
      RootKey root) {
    this.openId = openId;
    this.upstreamRequests = upstreamRequests;
    this.limits = limits;
    this.clock = clock;
    this.nonces = root.digester("native nonces");
  }

  public static boolean areTakenBy(Provider provider) {
    return OpenIdClient.hasNativeApps(provider);
  }

  public Assertion verify(Provider provider, Client client, String idToken) {
    Assertion assertion =
        upstreamRequests.calling(provider, () -> openId.verifyNative(provider, idToken));
    String nonce = assertion.mapping().claims().path("nonce").stringValue("");
    String[] parts = nonce.split("\\.");
    if (parts.length != 3
        || !nonces.matches(signed(provider, client.clientId(), parts[0] + "." + parts[1]), parts[2])
        || Long.parseLong(parts[1]) <= clock.instant().getEpochSecond()
        || limits.exceeded("nonce " + nonce, 1, NONCE_LIFETIME.multipliedBy(2)).isPresent()) {
      throw UpstreamFailure.wrong(
          "The ID token's nonce is not one that this client got from Lintel, or is used or expired");
    }
    return assertion;
  }

  /** It is stored only when it is spent. */
  String nonce(Provider provider, String clientId) {
    String start = Randoms.token() + "." + clock.instant().plus(NONCE_LIFETIME).getEpochSecond();
    return start + "." + nonces.text(signed(provider, clientId, start));
  }

  private static String signed(Provider provider, String clientId, String start) {
    return provider.key() + " " + clientId + " " + start;
  }
}
