package dev.lintel.oauth;

import dev.lintel.platform.Formats;
import dev.lintel.tenants.Seat;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An access token that Lintel signed and that has not expired. It may have been revoked. */
record AccessToken(JsonNode claims) {
  String id() {
    return claims.path("jti").asString();
  }

  String clientId() {
    return claims.path("client_id").asString();
  }

  Set<String> scopes() {
    return Formats.words(text("scope"));
  }

  List<String> audience() {
    JsonNode aud = claims.path("aud");
    return (aud.isArray() ? aud.valueStream() : Stream.of(aud)).map(JsonNode::asString).toList();
  }

  Instant expiresAt() {
    return Instant.ofEpochSecond(claims.path("exp").asLong());
  }

  /** Null in a machine's token. */
  @Nullable UUID grantId() {
    return uuid("grant_id");
  }

  Seat seat() {
    return new Seat(uuid("tenant_id"), text("active_profile"));
  }

  @Nullable String text(String claim) {
    return claims.has(claim) ? claims.path(claim).asString() : null;
  }

  private @Nullable UUID uuid(String claim) {
    String text = text(claim);
    return text == null ? null : UUID.fromString(text);
  }
}
