package dev.lintel.protocol.token;

import dev.lintel.authn.flow.NativeSignIn;
import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.base.input.Problem;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import dev.lintel.federation.broker.NativeTokens;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Exchanges a native app's Google ID token for Lintel's tokens (RFC 8693). */
@Component
final class IdTokenExchange {
  private static final Logger LOG = LoggerFactory.getLogger(IdTokenExchange.class);
  private static final String VIA = "exchange";

  private final Providers providers;
  private final NativeTokens nativeTokens;
  private final NativeSignIn signIn;
  private final Grants grants;
  private final FirstTokens firstTokens;
  private final SignInHooks hooks;

  IdTokenExchange(
      Providers providers,
      NativeTokens nativeTokens,
      NativeSignIn signIn,
      Grants grants,
      FirstTokens firstTokens,
      SignInHooks hooks) {
    this.providers = providers;
    this.nativeTokens = nativeTokens;
    this.signIn = signIn;
    this.grants = grants;
    this.firstTokens = firstTokens;
    this.hooks = hooks;
  }

  IssuedTokens exchange(AuthenticatedClient caller, GrantRequest request) {
    Client client = caller.client();
    String idToken = request.required("subject_token");
    if (request.get("actor_token") != null) {
      throw Problem.invalidRequest("An ID token is exchanged without an actor_token.");
    }
    Provider provider =
        Optional.ofNullable(request.get("provider"))
            .flatMap(providers::find)
            .filter(found -> NativeTokens.areTakenBy(found) && found.serves(client))
            .orElseThrow(
                () ->
                    Problem.invalidRequest(
                        "The parameter provider must name one of this client's providers that has native_client_ids"
                            + Optional.ofNullable(request.get("provider"))
                                .map(key -> ", and " + Parameters.quoted(key) + " is none.")
                                .orElse(".")));
    List<String> scopes = request.scopesWithin(client.scopes());
    try {
      Assertion assertion = nativeTokens.verify(provider, client, idToken);
      String tenant = request.get("tenant");
      return hooks.withoutPages(
          VIA,
          client,
          tenant,
          provider.loginMethod(),
          () -> {
            UUID grantId = signIn.enter(client, assertion, scopes, tenant, request.get("profile"));
            return firstTokens
                .issue(caller, hooks.pass(VIA, grants.find(grantId).orElseThrow()))
                .orElseThrow();
          });
    } catch (UpstreamFailure failure) {
      LOG.warn(
          "An exchange through {} failed in request {}: {}",
          provider.key(),
          Origin.current().traceId(),
          failure.getMessage());
      throw failure.isOutage()
          ? Problem.unavailable("The provider cannot be reached. Try again shortly.")
          : Handler.invalidGrant(
              failure.reason().equals("wrong")
                  ? failure.getMessage() + "."
                  : "This person cannot sign in through this provider.");
    }
  }
}
