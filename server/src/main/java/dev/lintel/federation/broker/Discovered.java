package dev.lintel.federation.broker;

import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.web.Routes;
import dev.lintel.federation.connections.Calls;
import dev.lintel.federation.connections.Fetched;
import dev.lintel.federation.connections.Signed;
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
final class Discovered {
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

  final Calls calls;
  final Fetched<Endpoints> endpoints;
  final Fetched<JWKSet> keys;

  private final String issuer;
  private final Clock clock;

  Discovered(String issuer, Calls calls, Clock clock) {
    this.issuer = issuer;
    this.calls = calls;
    this.clock = clock;
    this.endpoints = new Fetched<>(clock, this::fetchEndpoints);
    this.keys = new Fetched<>(clock, this::fetchKeys);
  }

  /** OpenID Connect Discovery 4. */
  private Fetched.Copy<Endpoints> fetchEndpoints() {
    String what = "The discovery document";
    JsonNode document =
        Calls.json(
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
    List<String> methods = Calls.texts(document.path("token_endpoint_auth_methods_supported"));
    return copy(
        new Endpoints(
            Calls.url(what, document, "authorization_endpoint"),
            Calls.url(what, document, "token_endpoint"),
            Calls.url(what, document, "jwks_uri"),
            document.hasNonNull("userinfo_endpoint")
                ? Optional.of(Calls.url(what, document, "userinfo_endpoint"))
                : Optional.empty(),
            methods.contains("client_secret_basic") || !methods.contains("client_secret_post"),
            document.path("authorization_response_iss_parameter_supported").booleanValue(false)),
        REFRESH);
  }

  private Fetched.Copy<JWKSet> fetchKeys() {
    String what = "The key set";
    Outbound.Answer answer = calls.get(what, endpoints.get().keySet(), Map.of());
    Matcher maxAge = MAX_AGE.matcher(answer.header("cache-control"));
    return copy(
        Signed.keys(what, Calls.json(what, answer.text())),
        maxAge.find()
            ? Duration.ofSeconds(Math.max(60, Long.parseLong(maxAge.group(1))))
            : REFRESH);
  }

  private <T> Fetched.Copy<T> copy(T value, Duration refresh) {
    return new Fetched.Copy<>(value, clock.instant().plus(refresh), clock.instant().plus(DISCARD));
  }
}
