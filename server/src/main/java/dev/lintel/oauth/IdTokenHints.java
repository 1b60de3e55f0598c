package dev.lintel.oauth;

import dev.lintel.platform.Problem;
import dev.lintel.signing.Jwts;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Reads an {@code id_token_hint}. It only says who was signed in, so it may have expired. */
@Component
final class IdTokenHints {
  record Hint(String subject, UUID sessionId, String clientId) {}

  private final Jwts jwts;

  IdTokenHints(Jwts jwts) {
    this.jwts = jwts;
  }

  /** If a client is named, the token must have been issued to it. */
  Hint read(String token, @Nullable String clientId) {
    JsonNode claims =
        jwts.verify(Jwts.Type.ID_TOKEN, token)
            .orElseThrow(
                () ->
                    Problem.invalidRequest("The id_token_hint is not an ID token of this issuer."));
    Hint hint =
        new Hint(
            claims.path("sub").asString(),
            UUID.fromString(claims.path("sid").asString()),
            claims.path("aud").asString());
    if (clientId != null && !clientId.equals(hint.clientId())) {
      throw Problem.invalidRequest("The id_token_hint was issued to another client_id.");
    }
    return hint;
  }
}
