package dev.lintel.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.platform.Problem;
import dev.lintel.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.security.web.authentication.www.BasicAuthenticationConverter;
import org.springframework.stereotype.Component;

/** Who is calling: a client with its secret, by Basic or in the form, or a public one by its id. */
@Component
final class ClientAuthentication extends Handler<OAuth2ClientAuthenticationToken> {
  /** A request's attribute: the client that the Basic header names, truly or not. */
  static final String CLAIMED_ID = "claimed client";

  /** What must never be in an address, where logs see it (RFC 6749 2.3.1). */
  private static final Pattern PROTOCOL_PARAMETER =
      Pattern.compile("client_id|secret|grant_type|code|token|scope|redirect_uri|tenant|profile");

  private final BasicAuthenticationConverter basic = new BasicAuthenticationConverter();
  private final Clients clients;

  ClientAuthentication(Clients clients) {
    super(OAuth2ClientAuthenticationToken.class);
    this.clients = clients;
  }

  /** The credentials of the result are the readings of the secret; none for a public client. */
  Authentication convert(HttpServletRequest request) {
    Map<String, String> parameters = formParameters(request);
    String clientId = parameters.get("client_id");
    String secret = parameters.get("client_secret");
    Authentication header = readBasic(request);
    if (header == null) {
      return secret == null
          ? claim(clientId, ClientAuthenticationMethod.NONE, List.of())
          : claim(clientId, ClientAuthenticationMethod.CLIENT_SECRET_POST, List.of(secret));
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
        ? claim(headerId, ClientAuthenticationMethod.NONE, List.of())
        : claim(
            headerId, ClientAuthenticationMethod.CLIENT_SECRET_BASIC, List.of(decode(sent), sent));
  }

  @Override
  Authentication handle(OAuth2ClientAuthenticationToken claim) {
    String clientId = (String) claim.getPrincipal();
    List<?> secrets = (List<?>) requireNonNull(claim.getCredentials());
    Optional<Client> client =
        secrets.isEmpty()
            ? clients.find(clientId).filter(Client::isPublic)
            : secrets.stream()
                .flatMap(secret -> clients.authenticate(clientId, (String) secret).stream())
                .findFirst();
    return new AuthenticatedClient(
        client.orElseThrow(
            () -> invalidClient("The client_id is unknown, or its secret is missing or wrong.")),
        claim.getClientAuthenticationMethod());
  }

  static Problem invalidClient(String detail) {
    return new Problem(
        401, "invalid_client", detail, Map.of("WWW-Authenticate", "Basic realm=\"lintel\""));
  }

  private static Authentication claim(
      @Nullable String clientId, ClientAuthenticationMethod method, List<String> secrets) {
    if (clientId == null || clientId.isBlank()) {
      throw invalidClient("The client did not say who it is: send client_id.");
    }
    return new OAuth2ClientAuthenticationToken(clientId, method, secrets, null);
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
    return Parameters.all(request);
  }
}
