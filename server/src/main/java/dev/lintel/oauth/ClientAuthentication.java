package dev.lintel.oauth;

import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.platform.Problem;
import dev.lintel.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.Optional;
import org.springframework.http.MediaType;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.web.authentication.ClientSecretBasicAuthenticationConverter;
import org.springframework.security.oauth2.server.authorization.web.authentication.ClientSecretPostAuthenticationConverter;
import org.springframework.security.web.authentication.AuthenticationConverter;
import org.springframework.stereotype.Component;

/** Who is calling: a client with its secret, by Basic or in the form, or a public one by its id. */
@Component
final class ClientAuthentication extends Handler<OAuth2ClientAuthenticationToken> {
  private final AuthenticationConverter basic = new ClientSecretBasicAuthenticationConverter();
  private final AuthenticationConverter form = new ClientSecretPostAuthenticationConverter();
  private final Clients clients;

  ClientAuthentication(Clients clients) {
    super(OAuth2ClientAuthenticationToken.class);
    this.clients = clients;
  }

  Authentication convert(HttpServletRequest request) {
    Map<String, String> parameters = formParameters(request);
    String clientId = parameters.get("client_id");
    Authentication header = basic.convert(request);
    if (header != null) {
      if (parameters.containsKey("client_secret")) { // RFC 6749 2.3
        throw Problem.invalidRequest("Send client_secret by Basic or in the form, not both.");
      }
      if (clientId != null && !clientId.equals(header.getPrincipal())) {
        throw Problem.invalidRequest("The client_id differs from the one in the Basic header.");
      }
      return header;
    }
    if (clientId == null || clientId.isBlank()) {
      throw invalidClient("The client did not say who it is: send client_id.");
    }
    Authentication body = form.convert(request);
    return body != null
        ? body
        : new OAuth2ClientAuthenticationToken(
            clientId, ClientAuthenticationMethod.NONE, null, null);
  }

  @Override
  Authentication handle(OAuth2ClientAuthenticationToken claim) {
    String clientId = (String) claim.getPrincipal();
    Optional<Client> client =
        claim.getCredentials() instanceof String secret
            ? clients.authenticate(clientId, secret)
            : clients.find(clientId).filter(Client::isPublic);
    return new AuthenticatedClient(
        client.orElseThrow(
            () -> invalidClient("The client_id is unknown, or its secret is missing or wrong.")),
        claim.getClientAuthenticationMethod());
  }

  static Problem invalidClient(String detail) {
    return new Problem(
        401, "invalid_client", detail, Map.of("WWW-Authenticate", "Basic realm=\"lintel\""));
  }

  /** RFC 6749 2.3.1 and 3.2: in the body, where logs do not see them, and each once. */
  private static Map<String, String> formParameters(HttpServletRequest request) {
    String type = request.getContentType();
    String query = request.getQueryString();
    String wanted = MediaType.APPLICATION_FORM_URLENCODED_VALUE;
    if ((query != null && !query.isEmpty())
        || type == null
        || !type.regionMatches(true, 0, wanted, 0, wanted.length())) {
      throw Problem.invalidRequest("Send all parameters in the body, as " + wanted + ".");
    }
    return Parameters.all(request);
  }
}
