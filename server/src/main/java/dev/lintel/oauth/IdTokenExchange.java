package dev.lintel.oauth;

import static java.util.Objects.requireNonNull;

import dev.lintel.clients.Client;
import dev.lintel.clients.Scopes;
import dev.lintel.platform.Database;
import dev.lintel.platform.Formats;
import dev.lintel.platform.Origin;
import dev.lintel.platform.Problem;
import dev.lintel.providers.Assertion;
import dev.lintel.providers.Provider;
import dev.lintel.providers.Providers;
import dev.lintel.providers.UpstreamFailure;
import dev.lintel.sessions.Grant;
import dev.lintel.sessions.Grants;
import dev.lintel.sessions.Standing;
import dev.lintel.signin.NativeSignIn;
import dev.lintel.upstream.NativeTokens;
import dev.lintel.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationGrantAuthenticationToken;
import org.springframework.stereotype.Component;

/** Exchanges a native app's Google ID token for Lintel's tokens (RFC 8693). */
@Component
final class IdTokenExchange extends Handler<IdTokenExchange.Request> {
  private static final Logger LOG = LoggerFactory.getLogger(IdTokenExchange.class);
  private static final String TOKEN_TYPES = "urn:ietf:params:oauth:token-type:";

  /** Spring's own converter takes no ID tokens. */
  static final class Request extends OAuth2AuthorizationGrantAuthenticationToken {
    Request(Map<String, String> parameters) {
      super(
          AuthorizationGrantType.TOKEN_EXCHANGE,
          requireNonNull(SecurityContextHolder.getContext().getAuthentication()),
          Map.copyOf(parameters));
    }

    @Nullable String get(String name) {
      return (String) getAdditionalParameters().get(name);
    }
  }

  private final Providers providers;
  private final NativeTokens nativeTokens;
  private final NativeSignIn signIn;
  private final Grants grants;
  private final TokenMint mint;

  private final Database database;
  private final Clock clock;

  IdTokenExchange(
      Providers providers,
      NativeTokens nativeTokens,
      NativeSignIn signIn,
      Grants grants,
      TokenMint mint,
      Database database,
      Clock clock) {
    super(Request.class);
    this.providers = providers;
    this.nativeTokens = nativeTokens;
    this.signIn = signIn;
    this.grants = grants;
    this.mint = mint;

    this.database = database;
    this.clock = clock;
  }

  static @Nullable Authentication convert(HttpServletRequest request) {
    return Client.TOKEN_EXCHANGE.equals(request.getParameter("grant_type"))
        ? new Request(Parameters.all(request))
        : null;
  }

  @Override
  Authentication handle(Request request) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    Client client = caller.clientFor(Client.TOKEN_EXCHANGE);
    String idToken = request.get("subject_token");
    if (idToken == null
        || !(TOKEN_TYPES + "id_token").equals(request.get("subject_token_type"))
        || request.get("actor_token") != null) {
      throw Problem.invalidRequest(
          "Send a subject_token of the subject_token_type "
              + TOKEN_TYPES
              + "id_token, and no actor_token.");
    }
    Provider provider =
        Optional.ofNullable(request.get("provider"))
            .flatMap(providers::find)
            .filter(found -> NativeTokens.areTakenBy(found) && found.serves(client))
            .orElseThrow(
                () ->
                    Problem.invalidRequest(
                        "The parameter provider must name one of this client's providers that has native_client_ids."));
    Set<String> available = client.scopes();
    available.removeAll(Scopes.OWN_API);
    Set<String> asked = Formats.words(request.get("scope"));
    if (asked.isEmpty()) {
      available.remove(Scopes.OFFLINE_ACCESS);
    }
    List<String> scopes = List.copyOf(RequestedScopes.within(available, asked));
    try {
      Assertion assertion = nativeTokens.verify(provider, client, idToken);
      return database.transaction(
          () ->
              tokens(
                  caller,
                  signIn.enter(
                      client, assertion, scopes, request.get("tenant"), request.get("profile"))));
    } catch (UpstreamFailure failure) {
      LOG.warn(
          "An exchange through {} failed in request {}: {}",
          provider.key(),
          Origin.current().traceId(),
          failure.getMessage());
      throw failure.isOutage()
          ? Problem.unavailable("The provider cannot be reached. Try again shortly.")
          : invalidGrant(
              failure.reason().equals("wrong")
                  ? failure.getMessage() + "."
                  : "This person cannot sign in through this provider.");
    }
  }

  private Authentication tokens(AuthenticatedClient caller, UUID grantId) {
    Standing standing = grants.find(grantId).orElseThrow();
    Grant grant = standing.grant();
    Instant end = mint.grantEnd(caller.client(), grant, clock.instant());
    IssuedTokens tokens = mint.forPerson(caller, standing, grant.scopes(), 1, end);
    grants.advance(grant, grant.seat(), end);
    return tokens.with("issued_token_type", TOKEN_TYPES + "access_token");
  }
}
