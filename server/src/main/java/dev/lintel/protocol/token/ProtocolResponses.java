package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AccessTokenAuthenticationToken;

/** Writes the answers of the endpoints that programs call. None of them may be cached. */
public final class ProtocolResponses {
  /** A result that is simply the JSON to send. */
  public static final class Body extends AbstractAuthenticationToken {
    private final int status;
    private final transient Map<String, Object> members;
    private final transient Map<String, String> headers;

    public Body(Map<String, Object> members) {
      this(200, members, Map.of());
    }

    public Body(int status, Map<String, Object> members, Map<String, String> headers) {
      super(List.of());
      this.status = status;
      this.members = members;
      this.headers = headers;
    }

    public Map<String, Object> members() {
      return members;
    }

    public Map<String, String> headers() {
      return headers;
    }

    @Override
    public Object getPrincipal() {
      return "";
    }

    @Override
    public Object getCredentials() {
      return "";
    }
  }

  private ProtocolResponses() {}

  public static void send(
      HttpServletRequest request, HttpServletResponse response, Authentication result)
      throws IOException {
    Body body = (Body) result;
    body.headers.forEach(response::setHeader);
    write(response, body.status, body.members);
  }

  /** RFC 6749 5.1. Spring's own handler would work out {@code expires_in} by the system clock. */
  public static void sendTokens(
      HttpServletRequest request, HttpServletResponse response, Authentication result)
      throws IOException {
    var tokens = (OAuth2AccessTokenAuthenticationToken) result;
    OAuth2AccessToken access = tokens.getAccessToken();
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("access_token", access.getTokenValue());
    body.put("token_type", access.getTokenType().getValue());
    body.put(
        "expires_in",
        Duration.between(
                requireNonNull(access.getIssuedAt()), requireNonNull(access.getExpiresAt()))
            .toSeconds());
    if (!access.getScopes().isEmpty()) {
      body.put("scope", String.join(" ", access.getScopes()));
    }
    if (tokens.getRefreshToken() != null) {
      body.put("refresh_token", tokens.getRefreshToken().getTokenValue());
    }
    body.putAll(tokens.getAdditionalParameters());
    write(response, 200, body);
  }

  /** Turns what Spring's converters refuse into the {@link Problem} that all refusals are. */
  public static void fail(
      HttpServletRequest request, HttpServletResponse response, AuthenticationException failure) {
    if (failure.getCause() instanceof Problem problem) {
      throw problem;
    }
    OAuth2Error error = ((OAuth2AuthenticationException) failure).getError();
    String detail =
        requireNonNullElse(
                error.getDescription(),
                "The client_id has a character that is not printable ASCII.")
            .replaceFirst("^OAuth 2.0 .*Parameter: (\\w+)$", "The parameter $1 is missing.");
    throw new Problem(400, error.getErrorCode(), detail);
  }

  private static void write(HttpServletResponse response, int status, Map<String, Object> body)
      throws IOException {
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("Pragma", "no-cache");
    Json.send(response, status, body);
  }
}
