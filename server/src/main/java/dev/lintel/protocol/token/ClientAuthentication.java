package dev.lintel.protocol.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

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
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.security.web.authentication.www.BasicAuthenticationConverter;
import org.springframework.stereotype.Component;

/**
 * Who is calling: a client with its secret, an assertion or a certificate, or a public one by its
 * id.
 */
@Component
public final class ClientAuthentication extends Handler<OAuth2ClientAuthenticationToken> {
  /** A request's attribute: the client that the Basic header names, truly or not. */
  public static final String CLAIMED_ID = "claimed client";

  /** What must never be in an address, where logs see it (RFC 6749 2.3.1). */
  private static final Pattern PROTOCOL_PARAMETER =
      Pattern.compile(
          "client_id|secret|assertion|resource|audience|grant_type|code|token|scope|redirect_uri|tenant|profile");

  private static final String JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

  /** What a client sent: a secret (as sent and form-decoded), an assertion, or neither. */
  private record Credentials(HttpServletRequest request, List<String> values) {
    @Override
    public String toString() {
      return "Credentials";
    }
  }

  private final BasicAuthenticationConverter basic = new BasicAuthenticationConverter();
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

  public Authentication convert(HttpServletRequest request) {
    Map<String, String> parameters = formParameters(request);
    String clientId = parameters.get("client_id");
    String secret = parameters.get("client_secret");
    Authentication header = readBasic(request);
    String assertion = parameters.get("client_assertion");
    if (assertion != null || parameters.containsKey("client_assertion_type")) {
      if (secret != null || header != null) {
        throw Problem.invalidRequest("Send a client_secret or a client_assertion, not both.");
      }
      if (assertion == null || !JWT_BEARER.equals(parameters.get("client_assertion_type"))) {
        throw invalidClient(
            "Send a client_assertion with the client_assertion_type " + JWT_BEARER + ".");
      }
      String named =
          clientId != null ? clientId : ClientJwts.claimedSubject(assertion).orElse(null);
      request.setAttribute(CLAIMED_ID, named);
      return claim(request, named, ClientAuthenticationMethod.PRIVATE_KEY_JWT, List.of(assertion));
    }
    if (header == null) {
      return secret == null
          ? claim(request, clientId, ClientAuthenticationMethod.NONE, List.of())
          : claim(
              request, clientId, ClientAuthenticationMethod.CLIENT_SECRET_POST, List.of(secret));
    }
    if (secret != null) { // RFC 6749 2.3
      throw Problem.invalidRequest("Send client_secret by Basic or in the form, not both.");
    }
    String headerId = decode(header.getName());
    request.setAttribute(CLAIMED_ID, headerId);
    if (clientId != null && !clientId.equals(headerId)) {
      throw Problem.invalidRequest("The client_id differs from the one in the Basic header.");
    }
    // RFC 6749 2.3.1 has the secret form-encoded, but curl and others send it as it is. Some
    // libraries send an empty one for a public client.
    String sent = String.valueOf(header.getCredentials());
    return sent.isEmpty()
        ? claim(request, headerId, ClientAuthenticationMethod.NONE, List.of())
        : claim(
            request,
            headerId,
            ClientAuthenticationMethod.CLIENT_SECRET_BASIC,
            List.of(decode(sent), sent));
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
                () ->
                    invalidClient(
                        "The client_id is unknown, or its secret, assertion or certificate is missing or wrong."));
    return request.getRequestURI().equals(Routes.TOKEN)
        ? new AuthenticatedClient(
            client, method, possession.atTokenEndpoint(request, client), resources(request))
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

  /** An exchange may name its target either way (RFC 8693 2.1). */
  private static List<String> resources(HttpServletRequest request) {
    List<String> resources = Parameters.several(request, "resource");
    return Client.TOKEN_EXCHANGE.equals(request.getParameter("grant_type"))
        ? Stream.concat(resources.stream(), Parameters.several(request, "audience").stream())
            .distinct()
            .toList()
        : resources;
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

  private @Nullable Authentication readBasic(HttpServletRequest request) {
    try {
      return basic.convert(request);
    } catch (AuthenticationException e) {
      throw Problem.invalidRequest("The Basic header is not client_id:client_secret in base64.");
    }
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }

  private static Map<String, String> formParameters(HttpServletRequest request) {
    String type = requireNonNullElse(request.getContentType(), "");
    String query = decode(requireNonNullElse(request.getQueryString(), ""));
    String wanted = MediaType.APPLICATION_FORM_URLENCODED_VALUE;
    if (PROTOCOL_PARAMETER.matcher(query).find()
        || !type.regionMatches(true, 0, wanted, 0, wanted.length())) {
      throw Problem.invalidRequest("Send all parameters in the body, as " + wanted + ".");
    }
    return Parameters.allButTargets(request);
  }
}
