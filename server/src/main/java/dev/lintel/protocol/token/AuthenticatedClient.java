package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.lintel.authn.sessions.Binding;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import java.util.List;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.settings.ClientSettings;

/** The client behind a request, in the form that Spring passes along. */
public final class AuthenticatedClient extends OAuth2ClientAuthenticationToken {
  private static final LoadingCache<Client, RegisteredClient> REGISTERED =
      Caffeine.newBuilder().weakKeys().build(AuthenticatedClient::translate);

  private final transient Client client;
  private final transient Binding binding;
  private final transient List<String> resources;

  AuthenticatedClient(
      Client client, ClientAuthenticationMethod method, Binding binding, List<String> resources) {
    super(registered(client), method, null);
    this.client = client;
    this.binding = binding;
    this.resources = resources;
  }

  public static AuthenticatedClient of(Authentication request) {
    return (AuthenticatedClient) requireNonNull(request.getPrincipal());
  }

  /** For a converter, which runs after the client is authenticated. */
  public static AuthenticatedClient current() {
    return (AuthenticatedClient)
        requireNonNull(SecurityContextHolder.getContext().getAuthentication());
  }

  /** As much of a client as Spring's validators look at. */
  public static RegisteredClient registered(Client client) {
    return REGISTERED.get(client);
  }

  public Client client() {
    return client;
  }

  /** What it has shown at the token endpoint. */
  public Binding binding() {
    return binding;
  }

  /** The APIs that it wants a token for. */
  List<String> resources() {
    return resources;
  }

  /** The client, if it is registered for this grant type. */
  public Client clientFor(String grantType) {
    if (!client.may(grantType)) {
      throw new Problem(
          400, "unauthorized_client", "The client's grant_types do not include " + grantType + ".");
    }
    return client;
  }

  private static RegisteredClient translate(Client client) {
    // Spring insists on a grant type, but an API that only introspects has none.
    List<String> grantTypes = client.grantTypes().isEmpty() ? List.of("none") : client.grantTypes();
    return RegisteredClient.withId(client.clientId())
        .clientId(client.clientId())
        .authorizationGrantTypes(
            types -> grantTypes.forEach(type -> types.add(new AuthorizationGrantType(type))))
        .redirectUris(uris -> uris.addAll(client.redirectUris()))
        .scopes(scopes -> scopes.addAll(client.scopes()))
        .clientSettings(ClientSettings.builder().requireProofKey(client.requirePkce()).build())
        .build();
  }
}
