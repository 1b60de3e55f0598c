package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Grants;
import dev.lintel.directory.apikeys.ApiKeys;
import dev.lintel.directory.clients.Client;
import dev.lintel.protocol.claims.TokenClaims;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2TokenIntrospectionAuthenticationToken;
import org.springframework.stereotype.Component;

/** RFC 7662. Whoever has no business with a token learns nothing, not even that it exists. */
@Component
public final class Introspection extends Handler<OAuth2TokenIntrospectionAuthenticationToken> {
  private final AccessTokens accessTokens;
  private final GrantTokenCodec grantTokens;
  private final Grants grants;
  private final GrantValidity validity;
  private final TokenClaims tokenClaims;
  private final ApiKeyIntrospection apiKeys;
  private final TokenDescriptions descriptions;
  private final ProtocolLog log;

  Introspection(
      AccessTokens accessTokens,
      GrantTokenCodec grantTokens,
      Grants grants,
      GrantValidity validity,
      TokenClaims tokenClaims,
      ApiKeyIntrospection apiKeys,
      TokenDescriptions descriptions,
      ProtocolLog log) {
    super(OAuth2TokenIntrospectionAuthenticationToken.class);
    this.log = log;
    this.descriptions = descriptions;
    this.apiKeys = apiKeys;
    this.accessTokens = accessTokens;
    this.grantTokens = grantTokens;
    this.grants = grants;
    this.validity = validity;
    this.tokenClaims = tokenClaims;
  }

  @Override
  protected Authentication handle(OAuth2TokenIntrospectionAuthenticationToken request) {
    Client caller = AuthenticatedClient.of(request).client();
    if (caller.isPublic()) {
      throw ClientAuthentication.invalidClient("A public client may not introspect.");
    }
    String value = request.getToken();
    if (ApiKeys.looksLikeOne(value)) {
      return apiKeys
          .describe(
              value,
              key ->
                  caller.introspectAny() || key.definition().audience().contains(caller.clientId()))
          .orElseGet(() -> inactive(caller, "api_key", null));
    }
    Optional<GrantTokenCodec.Ticket> ticket = grantTokens.readRefreshToken(value);
    if (ticket.isPresent()) {
      return describe(ticket.get(), caller)
          .map(Introspection::active)
          .orElseGet(() -> inactive(caller, "refresh_token", null));
    }
    Optional<AccessToken> token = accessTokens.read(value);
    return token
        .filter(found -> found.concerns(caller))
        .flatMap(found -> descriptions.of(found, caller.introspectAny()))
        .map(Introspection::active)
        .orElseGet(
            () ->
                inactive(
                    caller,
                    token.isPresent() ? "access_token" : "unknown_or_expired",
                    token.map(AccessToken::id).orElse(null)));
  }

  private ProtocolResponses.Body inactive(Client caller, String kind, @Nullable String tokenId) {
    log.introspectionFailed(caller, kind, tokenId);
    return new ProtocolResponses.Body(Map.of("active", false));
  }

  private static ProtocolResponses.Body active(Map<String, Object> members) {
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("active", true);
    body.putAll(members);
    return new ProtocolResponses.Body(body);
  }

  /** Only for its own client: a gateway that saw it active might let it pass as an access token. */
  private Optional<Map<String, Object>> describe(GrantTokenCodec.Ticket ticket, Client caller) {
    return grants
        .find(ticket.grantId())
        .filter(grantState -> grantState.grant().generation() == ticket.generation())
        .filter(grantState -> validity.isStillValid(caller, grantState))
        .map(tokenClaims::refreshToken);
  }
}
