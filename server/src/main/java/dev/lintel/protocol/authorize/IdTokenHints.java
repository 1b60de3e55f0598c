package dev.lintel.protocol.authorize;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.protocol.signing.Jwts;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Reads an {@code id_token_hint}. It only says who was signed in, so it and its key may be old. */
@Component
final class IdTokenHints {
  /** It is not {@code trusted} if its key was withdrawn: then anyone could have made it. */
  record Hint(String subject, @Nullable UUID sessionId, String clientId, boolean trusted) {}

  private final Jwts jwts;

  IdTokenHints(Jwts jwts) {
    this.jwts = jwts;
  }

  /** If a client is named, the token must have been issued to it. */
  Hint read(String token, @Nullable String clientId) {
    Jwts.Verified verified =
        jwts.verify(Jwts.Type.ID_TOKEN, token)
            .orElseThrow(
                () ->
                    Problem.invalidRequest(
                        "The id_token_hint is "
                            + (jwts.verify(Jwts.Type.ACCESS_TOKEN, token).isPresent()
                                ? "an access token, and "
                                : "")
                            + "not an ID token of this issuer."));
    JsonNode claims = verified.claims();
    Hint hint =
        new Hint(
            claims.path("sub").stringValue(""),
            Formats.id(claims.path("sid").stringValue("")).orElse(null),
            claims.path("aud").stringValue(""),
            !verified.withdrawn());
    if (clientId != null && !clientId.equals(hint.clientId())) {
      throw Problem.invalidRequest(
          "The id_token_hint was issued to another client_id: to "
              + Parameters.quoted(hint.clientId())
              + ", and not to "
              + Parameters.quoted(clientId)
              + ".");
    }
    return hint;
  }
}
