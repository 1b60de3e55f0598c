package dev.lintel.protocol.token;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationGrantAuthenticationToken;

/** A token request of a grant type that Spring's converters do not read, or read too narrowly. */
public final class GrantRequest extends OAuth2AuthorizationGrantAuthenticationToken {
  private GrantRequest(String grantType, Map<String, String> parameters) {
    super(
        new AuthorizationGrantType(grantType),
        AuthenticatedClient.current(),
        Map.copyOf(parameters));
  }

  /** The last of the converters, so any other grant type is unknown. */
  public static Authentication convert(HttpServletRequest request) {
    String type = request.getParameter("grant_type");
    if (!Client.TOKEN_EXCHANGE.equals(type) && !Client.JWT_BEARER.equals(type)) {
      throw new Problem(
          400,
          "unsupported_grant_type",
          "The grant_type "
              + Parameters.quoted(type)
              + " is not one of "
              + String.join(", ", Client.GRANT_TYPES)
              + ".");
    }
    return new GrantRequest(type, Parameters.allButTargets(request));
  }

  @Nullable String get(String name) {
    return (String) getAdditionalParameters().get(name);
  }

  String required(String name) {
    return Optional.ofNullable(get(name))
        .orElseThrow(() -> Problem.invalidRequest("The parameter " + name + " is missing."));
  }

  /** Never the scopes of Lintel's own API, and offline access only if it is asked for. */
  List<String> scopesWithin(Collection<String> held) {
    Set<String> available = new LinkedHashSet<>(held);
    available.removeAll(Scopes.OWN_API);
    Set<String> asked = Scopes.requested(get("scope"));
    if (asked.isEmpty()) {
      available.remove(Scopes.OFFLINE_ACCESS);
    }
    return List.copyOf(RequestedScopes.within(available, asked));
  }
}
