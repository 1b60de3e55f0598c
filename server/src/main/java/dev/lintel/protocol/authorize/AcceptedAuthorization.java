package dev.lintel.protocol.authorize;

import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import java.util.Map;
import java.util.Set;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationToken;

/** A request with its verified client, as Spring's filters pass it on. */
final class AcceptedAuthorization extends OAuth2AuthorizationCodeRequestAuthenticationToken {
  private final transient Client client;
  private final transient SignInRequest signIn;

  AcceptedAuthorization(Client client, SignInRequest signIn) {
    super(
        Routes.AUTHORIZE,
        client.clientId(),
        RequestReader.NOBODY_YET,
        null,
        null,
        Set.of(),
        Map.of());
    this.client = client;
    this.signIn = signIn;
  }

  Client client() {
    return client;
  }

  SignInRequest signIn() {
    return signIn;
  }
}
