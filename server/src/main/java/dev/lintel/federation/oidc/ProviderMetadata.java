package dev.lintel.federation.oidc;

import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.web.Routes;
import dev.lintel.federation.connections.CachedDocument;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.UpstreamFailure;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** One OpenID provider's endpoints and keys, as this node has fetched them. */
final class ProviderMetadata {
  private static final Duration REFRESH = Duration.ofHours(1);
  private static final Duration DISCARD = Duration.ofHours(24);
  private static final Pattern MAX_AGE = Pattern.compile("max-age=(\\d{1,9})");

  /** It {@code namesItself} if its callbacks have an {@code iss} (RFC 9207). */
  record Endpoints(
      String authorization,
      String token,
      String keySet,
      Optional<String> userInfo,
      boolean takesBasic,
      boolean namesItself) {}

  final ProviderCalls calls;
  final CachedDocument<Endpoints> endpoints;
  final CachedDocument<JWKSet> keys;

  private final String issuer;
  private final Clock clock;

  ProviderMetadata(String issuer, ProviderCalls calls, Clock clock) {
    this.issuer = issuer;
    this.calls = calls;
    this.clock = clock;
    this.endpoints = new CachedDocument<>(clock, this::fetchEndpoints);
    this.keys = new CachedDocument<>(clock, this::fetchKeys);
  }

  /** OpenID Connect Discovery 4. */
  private CachedDocument.Copy<Endpoints> fetchEndpoints() {
    String what = "The discovery document";
    JsonNode document =
        ProviderCalls.json(
            what,
            calls
                .get(
                    what,
                    issuer.replaceFirst("/$", "") + Routes.OPENID_METADATA,
                    Map.of("Accept", "application/json"))
                .text());
    if (!issuer.equals(document.path("issuer").stringValue(""))) {
      throw UpstreamFailure.wrong(
          what + " has the issuer " + document.path("issuer") + ", and the entry " + issuer);
    }
    List<String> methods =
        ProviderCalls.texts(document.path("token_endpoint_auth_methods_supported"));
    return copy(
        new Endpoints(
            ProviderCalls.url(what, document, "authorization_endpoint"),
            ProviderCalls.url(what, document, "token_endpoint"),
            ProviderCalls.url(what, document, "jwks_uri"),
            document.hasNonNull("userinfo_endpoint")
                ? Optional.of(ProviderCalls.url(what, document, "userinfo_endpoint"))
                : Optional.empty(),
            methods.contains("client_secret_basic") || !methods.contains("client_secret_post"),
            document.path("authorization_response_iss_parameter_supported").booleanValue(false)),
        REFRESH);
  }

  private CachedDocument.Copy<JWKSet> fetchKeys() {
    String what = "The key set";
    Outbound.Answer answer = calls.get(what, endpoints.get().keySet(), Map.of());
    Matcher maxAge = MAX_AGE.matcher(answer.header("cache-control"));
    return copy(
        ProviderJws.keys(what, ProviderCalls.json(what, answer.text())),
        maxAge.find()
            ? Duration.ofSeconds(Math.max(60, Long.parseLong(maxAge.group(1))))
            : REFRESH);
  }

  private <T> CachedDocument.Copy<T> copy(T value, Duration refresh) {
    return new CachedDocument.Copy<>(
        value, clock.instant().plus(refresh), clock.instant().plus(DISCARD));
  }
}
