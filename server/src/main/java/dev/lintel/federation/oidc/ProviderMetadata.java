package dev.lintel.federation.oidc;

import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.web.Routes;
import dev.lintel.federation.connections.CachedDocument;
import dev.lintel.federation.connections.EntraIssuer;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.UpstreamFailure;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** One OpenID provider's endpoints and keys, as this node has fetched them. */
final class ProviderMetadata {
  private static final Duration REFRESH = Duration.ofHours(1);
  private static final Duration DISCARD = Duration.ofHours(24);
  private static final Pattern MAX_AGE = Pattern.compile("max-age=(\\d{1,9})");

  /**
   * What its discovery document says.
   *
   * @param namesItself whether its callbacks have an {@code iss} (RFC 9207)
   */
  record Endpoints(
      String authorization,
      String token,
      String keySet,
      Optional<String> userInfo,
      List<String> authMethods,
      boolean namesItself,
      boolean isEntra) {}

  /** Entra names an issuer with each key, for whose tokens alone it counts. */
  record Keys(JWKSet all, Map<String, String> issuers) {
    JWKSet where(Predicate<String> issuerFits) {
      return new JWKSet(
          all.getKeys().stream()
              .filter(
                  key ->
                      Optional.ofNullable(issuers.get(key.getKeyID()))
                          .map(issuerFits::test)
                          .orElse(true))
              .toList());
    }
  }

  final ProviderCalls calls;
  final CachedDocument<Endpoints> endpoints;
  final CachedDocument<Keys> keys;

  private final String issuer;
  private final String expected;
  private final Clock clock;

  ProviderMetadata(Provider provider, Outbound outbound, Clock clock) {
    this.issuer = provider.settings().url();
    this.expected =
        provider.is(ProviderType.MICROSOFT)
            ? EntraIssuer.of(issuer).orElseThrow().discovered()
            : issuer;
    this.calls = ProviderCalls.to(provider, outbound, null);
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
    String named = document.path("issuer").stringValue("");
    if (!expected.equals(named)) {
      throw UpstreamFailure.wrong(
          what
              + " has the issuer "
              + document.path("issuer")
              + ", and the entry "
              + issuer
              + advice(named));
    }
    return copy(
        new Endpoints(
            ProviderCalls.url(what, document, "authorization_endpoint"),
            ProviderCalls.url(what, document, "token_endpoint"),
            ProviderCalls.url(what, document, "jwks_uri"),
            document.hasNonNull("userinfo_endpoint")
                ? Optional.of(ProviderCalls.url(what, document, "userinfo_endpoint"))
                : Optional.empty(),
            ProviderCalls.texts(document.path("token_endpoint_auth_methods_supported")),
            document.path("authorization_response_iss_parameter_supported").booleanValue(false),
            document.has("msgraph_host")),
        REFRESH);
  }

  private String advice(String named) {
    if (issuer.equals(named + "/")) {
      return ". Write it without the slash at its end";
    } else if (named.equals(issuer + "/")) {
      return ". Write it with the slash at its end";
    }
    return named.contains(EntraIssuer.ANY)
        ? ". For several directories, use the type microsoft"
        : "";
  }

  private CachedDocument.Copy<Keys> fetchKeys() {
    String what = "The key set";
    Outbound.Answer answer = calls.get(what, endpoints.get().keySet(), Map.of());
    Matcher maxAge = MAX_AGE.matcher(answer.header("cache-control"));
    JsonNode set = ProviderCalls.json(what, answer.text());
    Map<String, String> issuers = new HashMap<>();
    set.path("keys")
        .valueStream()
        .filter(key -> key.path("issuer").isString())
        .forEach(
            key -> issuers.put(key.path("kid").stringValue(""), key.path("issuer").stringValue()));
    return copy(
        new Keys(ProviderJws.keys(what, set), issuers),
        maxAge.find()
            ? Duration.ofSeconds(Math.max(60, Long.parseLong(maxAge.group(1))))
            : REFRESH);
  }

  private <T> CachedDocument.Copy<T> copy(T value, Duration refresh) {
    return new CachedDocument.Copy<>(
        value, clock.instant().plus(refresh), clock.instant().plus(DISCARD));
  }
}
