package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.tenants.TenantContext;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An access token that Lintel signed and that has not expired. It may have been revoked. */
public record AccessToken(JsonNode claims) {
  static final String EXCHANGED_FROM = "exchanged_from";

  /** A token, in a chain of exchanges. */
  record Link(String clientId, String jti) {}

  String id() {
    return claims.path("jti").asString();
  }

  public String clientId() {
    return claims.path("client_id").asString();
  }

  Set<String> scopes() {
    return Formats.words(text("scope"));
  }

  public List<String> audience() {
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

  /** Whether it is the client's own, is meant for it, or the client is a gateway. */
  boolean concerns(Client client) {
    return clientId().equals(client.clientId())
        || audience().contains(client.clientId())
        || client.introspectAny();
  }

  public Binding binding() {
    return claims.has("cnf")
        ? Json.MAPPER.treeToValue(claims.get("cnf"), Binding.class)
        : Binding.NONE;
  }

  Optional<JsonNode> actor() {
    return Optional.ofNullable(claims.get("act"));
  }

  boolean isExchanged() {
    return claims.has(EXCHANGED_FROM);
  }

  /** The tokens that it comes from, oldest first, and then itself. */
  List<Link> chain() {
    return Stream.concat(
            claims
                .path(EXCHANGED_FROM)
                .valueStream()
                .map(link -> Json.MAPPER.treeToValue(link, Link.class)),
            Stream.of(new Link(clientId(), id())))
        .toList();
  }

  TenantContext tenantContext() {
    return new TenantContext(uuid("tenant_id"), text("active_profile"));
  }

  @Nullable String text(String claim) {
    return claims.has(claim) ? claims.path(claim).asString() : null;
  }

  private @Nullable UUID uuid(String claim) {
    String text = text(claim);
    return text == null ? null : UUID.fromString(text);
  }
}
