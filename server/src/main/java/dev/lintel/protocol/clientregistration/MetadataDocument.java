package dev.lintel.protocol.clientregistration;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.api.JsonBody;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.clients.Client;
import dev.lintel.federation.connections.ProviderCalls;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a client publishes at the address that is its id
 * (draft-ietf-oauth-client-id-metadata-document).
 *
 * @param lifetime how long it is used before it is fetched again
 */
record MetadataDocument(ObjectNode metadata, Duration lifetime) {
  static final int MAX_BYTES = 16 * 1024;

  private static final int MAX_ADDRESS = 200;
  private static final Duration SHORTEST = Duration.ofMinutes(1);
  private static final Duration USUAL = Duration.ofHours(1);
  private static final Duration LONGEST = Duration.ofDays(1);
  private static final Pattern MAX_AGE = Pattern.compile("max-age=(\\d{1,9})");
  private static final Pattern JSON =
      Pattern.compile("(?i)application/([\\w.-]+\\+)?json\\s*(;.*)?");
  private static final String METHOD = "token_endpoint_auth_method";

  /** Refuses an id that cannot be a document's address. */
  static URI address(String clientId) {
    try {
      URI uri = Urls.parseWeb(clientId);
      if (clientId.length() > MAX_ADDRESS) {
        throw new IllegalArgumentException("must be at most " + MAX_ADDRESS + " characters");
      } else if (uri.getPath().length() < 2 || uri.getPath().matches("(?s).*/\\.\\.?([/;].*)?")) {
        throw new IllegalArgumentException("must have a path, without . or .. as a segment");
      }
      return uri;
    } catch (IllegalArgumentException e) {
      throw new Problem(400, "invalid_client", "The client_id " + e.getMessage() + ".");
    }
  }

  static MetadataDocument read(String clientId, Outbound.Answer answer) {
    if (answer.status() != 200) {
      throw Metadata.invalid(
          "The status must be 200, without a redirect. It was " + answer.status() + ".");
    } else if (!JSON.matcher(answer.header("content-type")).matches()) {
      // A host that lets its users upload text does not vouch for what they write.
      throw Metadata.invalid("The Content-Type must be application/json.");
    }
    ObjectNode metadata = JsonBody.parse(answer.text().getBytes(UTF_8)).object();
    if (!clientId.equals(metadata.path("client_id").stringValue(null))) {
      throw Metadata.invalid(
          "client_id must be exactly the document's address."
              + Refusals.itHas(metadata.path("client_id")));
    } else if (metadata.has("client_secret") || metadata.has("client_secret_expires_at")) {
      throw Metadata.invalid("A public document cannot have a client_secret.");
    }
    if (metadata.path("client_name").stringValue("").isBlank()) {
      metadata.put("client_name", address(clientId).getHost());
    }
    settleMethod(metadata);
    return new MetadataDocument(metadata, lifetime(answer.header("cache-control")));
  }

  /** The default of RFC 7591 needs a secret, which such a client cannot have. */
  private static void settleMethod(ObjectNode metadata) {
    String method = metadata.path(METHOD).asString("").strip().toLowerCase(Locale.ROOT);
    if (method.startsWith("client_secret")) {
      throw Metadata.invalid(
          METHOD + " cannot need a shared secret." + Refusals.itHas(metadata.path(METHOD)));
    } else if (method.isEmpty()) {
      List<String> offered = ProviderCalls.texts(metadata.path(METHOD + "s_supported"));
      metadata.put(
          METHOD, offered.isEmpty() || offered.contains("none") ? "none" : Client.PRIVATE_KEY_JWT);
    }
  }

  private static Duration lifetime(String cacheControl) {
    String directives = cacheControl.toLowerCase(Locale.ROOT);
    Matcher maxAge = MAX_AGE.matcher(directives);
    if (directives.contains("no-store") || directives.contains("no-cache")) {
      return SHORTEST;
    } else if (!maxAge.find()) {
      return USUAL;
    }
    long seconds = Long.parseLong(maxAge.group(1));
    return Duration.ofSeconds(
        Math.max(SHORTEST.toSeconds(), Math.min(seconds, LONGEST.toSeconds())));
  }
}
