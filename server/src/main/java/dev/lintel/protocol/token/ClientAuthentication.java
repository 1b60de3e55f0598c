package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.protocol.clientproofs.ClientCertificates;
import dev.lintel.protocol.clientproofs.ClientJwts;
import dev.lintel.protocol.clientproofs.ProofOfPossession;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.stereotype.Component;

/**
 * Who is calling: a client with its secret, an assertion or a certificate, or a public one by its
 * id.
 */
@Component
public final class ClientAuthentication extends Handler<OAuth2ClientAuthenticationToken> {
  /** A request's attribute: the client that the Basic header names, truly or not. */
  public static final String CLAIMED_ID = "claimed client";

  private static final String JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

  /** What a client sent: the readings of a secret, an assertion, or neither. */
  private record Credentials(HttpServletRequest request, List<String> values) {
    @Override
    public String toString() {
      return "Credentials";
    }
  }

  private final Clients clients;
  private final ClientJwts jwts;
  private final ClientCertificates certificates;
  private final ProofOfPossession possession;

  ClientAuthentication(
      Clients clients,
      ClientJwts jwts,
      ClientCertificates certificates,
      ProofOfPossession possession) {
    super(OAuth2ClientAuthenticationToken.class);
    this.clients = clients;
    this.jwts = jwts;
    this.certificates = certificates;
    this.possession = possession;
  }

  /** Every id that the request could be taken to name, in a parameter, a header or an assertion. */
  public static List<String> claimedIds(HttpServletRequest request) {
    try {
      return Stream.concat(
              SentSecret.in(request).ids().stream(),
              Optional.ofNullable(request.getParameter("client_assertion"))
                  .flatMap(ClientJwts::claimedSubject)
                  .stream())
          .distinct()
          .toList();
    } catch (Problem | AuthenticationException e) {
      return List.of(); // The endpoint refuses it too, and can name the cause better.
    }
  }

  public Authentication convert(HttpServletRequest request) {
    SentSecret sent = SentSecret.in(request);
    List<String> ids = sent.ids();
    String clientId =
        ids.isEmpty()
            ? null
            : ids.get(ids.size() > 1 && clients.find(ids.get(0)).isEmpty() ? 1 : 0);
    request.setAttribute(CLAIMED_ID, clientId);
    String assertion = request.getParameter("client_assertion");
    String type = request.getParameter("client_assertion_type");
    if (assertion == null && type == null) {
      return claim(
          request,
          clientId,
          sent.secrets().isEmpty()
              ? ClientAuthenticationMethod.NONE
              : ClientAuthenticationMethod.CLIENT_SECRET_BASIC,
          sent.secrets());
    } else if (!sent.secrets().isEmpty()) {
      throw Problem.invalidRequest("Send a client_secret or a client_assertion, not both.");
    } else if (assertion == null || !JWT_BEARER.equals(type)) {
      throw invalidClient(
          "Send a client_assertion with the client_assertion_type " + JWT_BEARER + ".");
    }
    String named = clientId != null ? clientId : ClientJwts.claimedSubject(assertion).orElse(null);
    request.setAttribute(CLAIMED_ID, named);
    return claim(request, named, ClientAuthenticationMethod.PRIVATE_KEY_JWT, List.of(assertion));
  }

  @Override
  protected Authentication handle(OAuth2ClientAuthenticationToken claim) {
    String clientId = (String) claim.getPrincipal();
    Credentials credentials = (Credentials) requireNonNull(claim.getCredentials());
    HttpServletRequest request = credentials.request();
    ClientAuthenticationMethod method = claim.getClientAuthenticationMethod();
    Client client =
        authenticate(clientId, method, credentials)
            .orElseThrow(
                () -> invalidClient("The client_id is unknown, or " + failureOf(method) + "."));
    return request.getRequestURI().equals(Routes.TOKEN)
        ? new AuthenticatedClient(
            client, method, possession.atTokenEndpoint(request, client), resources(request, client))
        : new AuthenticatedClient(client, method, Binding.NONE, List.of());
  }

  /** A client has one method of authentication, but may send a secret in the header or the form. */
  private Optional<Client> authenticate(
      String clientId, ClientAuthenticationMethod method, Credentials credentials) {
    HttpServletRequest request = credentials.request();
    if (method.equals(ClientAuthenticationMethod.PRIVATE_KEY_JWT)) {
      if (List.of(Routes.TOKEN, Routes.PUSH).contains(request.getRequestURI())) {
        // First, so that a client that renews only its proof has not spent its assertion.
        clients.find(clientId).ifPresent(client -> possession.requireNonce(request, client));
      }
      return clients
          .find(clientId)
          .filter(
              client ->
                  client.tokenEndpointAuthMethod().equals(Client.PRIVATE_KEY_JWT)
                      && clientId.equals(
                          jwts.assertion(
                                  "client_assertion",
                                  credentials.values().get(0),
                                  client,
                                  request.getRequestURI(),
                                  ClientAuthentication::invalidClient)
                              .path("sub")
                              .asString()));
    } else if (!method.equals(ClientAuthenticationMethod.NONE)) {
      return credentials.values().stream()
          .flatMap(secret -> clients.authenticate(clientId, secret).stream())
          .findFirst();
    }
    Optional<Client> found =
        clients
            .find(clientId)
            .filter(
                client ->
                    client.isPublic() || client.tokenEndpointAuthMethod().endsWith(Client.TLS));
    found
        .filter(client -> !client.isPublic())
        .ifPresent(
            client ->
                certificates.authenticate(request, client, ClientAuthentication::invalidClient));
    return found;
  }

  /** It goes only by what was sent, and quotes nothing: id and secret may have been swapped. */
  private static String failureOf(ClientAuthenticationMethod method) {
    if (method.equals(ClientAuthenticationMethod.NONE)) {
      return "the client is not public and sent no client_secret or client_assertion";
    }
    return method.equals(ClientAuthenticationMethod.PRIVATE_KEY_JWT)
        ? "the sub of the client_assertion is missing or wrong, or the client does not use private_key_jwt"
        : "the client_secret is wrong, or the client is one that has no secret";
  }

  /** An exchange may name its target either way (RFC 8693 2.1). */
  private static List<String> resources(HttpServletRequest request, Client client) {
    List<String> names =
        Client.TOKEN_EXCHANGE.equals(request.getParameter("grant_type"))
            ? Parameters.TARGETS
            : List.of("resource");
    return names.stream()
        .flatMap(name -> Parameters.several(request, name).stream())
        .map(client::asInAudience)
        .distinct()
        .toList();
  }

  static Problem invalidClient(String detail) {
    return new Problem(
        401, "invalid_client", detail, Map.of("WWW-Authenticate", "Basic realm=\"lintel\""));
  }

  private static Authentication claim(
      HttpServletRequest request,
      @Nullable String clientId,
      ClientAuthenticationMethod method,
      List<String> secrets) {
    if (clientId == null || clientId.isBlank()) {
      throw invalidClient("The client did not say who it is: send client_id.");
    }
    return new OAuth2ClientAuthenticationToken(
        clientId, method, new Credentials(request, secrets), null);
  }
}
