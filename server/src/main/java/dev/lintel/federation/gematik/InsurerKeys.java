package dev.lintel.federation.gematik;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.input.Json;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * Reads an insurer's key sets. gematik's approval tests look only at the key that signs, so a key
 * that cannot be read is passed over (RFC 7517 5).
 */
final class InsurerKeys {
  private InsurerKeys() {}

  /** The master lists them for signing statements, whatever {@code use} it gives them. */
  static JWKSet forStatements(JsonNode set) {
    return read(set, List.of("use"));
  }

  static JWKSet forTokens(JsonNode set) {
    return read(set, List.of());
  }

  private static JWKSet read(JsonNode set, List<String> ignored) {
    return new JWKSet(
        set.path("keys")
            .valueStream()
            .filter(JsonNode::isObject)
            .flatMap(key -> parse(Json.tree(key).without(ignored)).stream())
            .toList());
  }

  private static Optional<JWK> parse(JsonNode key) {
    try {
      return Optional.of(JWK.parse(key.toString()));
    } catch (ParseException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
