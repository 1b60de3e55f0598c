package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Scopes;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.stereotype.Component;

/**
 * Lets a service narrow a person's token for another API (RFC 8693). Nothing is stored: the new
 * token names the same grant, and each token that it comes from, and lives only while they all do.
 */
@Component
final class AccessTokenExchange {
  private static final int MOST_HOPS = 5;

  private final AccessTokens accessTokens;
  private final GrantValidity validity;
  private final Clients clients;
  private final TokenIssuer tokenIssuer;

  AccessTokenExchange(
      AccessTokens accessTokens, GrantValidity validity, Clients clients, TokenIssuer tokenIssuer) {
    this.accessTokens = accessTokens;
    this.validity = validity;
    this.clients = clients;
    this.tokenIssuer = tokenIssuer;
  }

  IssuedTokens exchange(AuthenticatedClient caller, GrantRequest request) {
    Client client = caller.client();
    if (client.isPublic()) {
      throw new Problem(
          400, "unauthorized_client", "A public client cannot exchange access tokens.");
    }
    checkActor(client, request);
    Problem unusable =
        Problem.invalidRequest(
            "The subject_token is not a person's active access token that is meant for this client.");
    AccessToken subject =
        accessTokens
            .read(request.required("subject_token"))
            .filter(token -> token.concerns(client))
            .orElseThrow(() -> unusable);
    GrantState grantState =
        accessTokens
            .grantState(subject)
            .filter(found -> validity.admits(client, found))
            .orElseThrow(() -> unusable);
    List<AccessToken.Link> chain = subject.chain();
    if (chain.size() > MOST_HOPS) {
      throw Problem.invalidRequest("A token can be exchanged " + MOST_HOPS + " times in a row.");
    } else if (subject.clientId().equals(client.clientId())
        && !subject.binding().isMetBy(caller.binding())) {
      // An API cannot show its caller's key. The token's own client can, and must not shed it.
      throw Problem.invalidRequest(
          "The subject_token is bound to a key or certificate that was not shown.");
    }
    Set<String> shared = subject.scopes();
    shared.retainAll(client.scopes());
    shared.remove(Scopes.OFFLINE_ACCESS);

    Map<String, Object> act = new LinkedHashMap<>(Map.of("sub", client.clientId()));
    subject.actor().ifPresent(earlier -> act.put("act", earlier));
    return tokenIssuer.exchanged(
        caller,
        grantState,
        new LinkedHashSet<>(request.scopesWithin(shared)),
        Map.of(
            "act",
            act,
            AccessToken.EXCHANGED_FROM,
            chain,
            "jti",
            clients.newTokenId(client.clientId())),
        subject.expiresAt());
  }

  /** The actor is always the client, which is authenticated. It may say so with its own token. */
  private void checkActor(Client client, GrantRequest request) {
    String token = request.get("actor_token");
    String type = request.get("actor_token_type");
    if ((token != null || type != null)
        && !(token != null
            && DelegatedGrants.isAccessToken(type)
            && accessTokens
                .read(token)
                .filter(
                    found ->
                        found.clientId().equals(client.clientId())
                            && accessTokens.isActiveMachineToken(found))
                .isPresent())) {
      throw Problem.invalidRequest(
          "An actor_token must be this client's own machine token, with its actor_token_type.");
    }
  }
}
