package dev.lintel.federation.gematik;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.input.Urls;
import dev.lintel.federation.connections.CachedDocument;
import dev.lintel.federation.connections.Federation;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.UpstreamFailure;
import java.text.Collator;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** From the pinned master down to each insurer's endpoints and token keys, for one entry. */
final class TrustChain {
  private static final Set<JWSAlgorithm> ES256 = Set.of(JWSAlgorithm.ES256);

  /** A_23039. */
  private static final Duration STATEMENT_REFRESH = Duration.ofHours(12);

  private static final Duration LIST_REFRESH = Duration.ofHours(1);
  private static final Duration DISCARD = Duration.ofHours(24);

  /** An insurer's provider, as far as the master vouches for it. */
  record Idp(
      String issuer,
      String pushEndpoint,
      String authorizationEndpoint,
      String tokenEndpoint,
      JWKSet tokenKeys,
      List<String> versions) {}

  private record Master(String fetchEndpoint, String listEndpoint) {}

  private final Federation federation;
  private final FederationCalls calls;
  private final Clock clock;
  private final CachedDocument<Master> master;
  private final CachedDocument<List<Insurer>> list;
  private final Map<String, CachedDocument<Idp>> idps = new ConcurrentHashMap<>();

  TrustChain(Federation federation, FederationCalls calls, Clock clock) {
    this.federation = federation;
    this.calls = calls;
    this.clock = clock;
    this.master = new CachedDocument<>(clock, this::fetchMaster);
    this.list = new CachedDocument<>(clock, this::fetchList);
  }

  /** By name. */
  List<Insurer> insurers() {
    return list.get();
  }

  /** Nothing is fetched from an issuer that the master does not list. */
  CachedDocument<Idp> idp(String issuer) {
    if (insurers().stream().noneMatch(insurer -> insurer.iss().equals(issuer))) {
      throw new UpstreamFailure("insurer", "The master does not list " + issuer);
    }
    return idps.computeIfAbsent(issuer, key -> new CachedDocument<>(clock, () -> fetchIdp(key)));
  }

  private CachedDocument.Copy<Master> fetchMaster() {
    String what = "The master's statement";
    JsonNode claims =
        statement(
            what,
            federation.masterUrl() + RelyingParty.WELL_KNOWN,
            federation.masterKeys(),
            federation.masterUrl(),
            federation.masterUrl());
    JsonNode entity = claims.at("/metadata/federation_entity");
    return copy(
        new Master(
            ProviderCalls.url(what, entity, "federation_fetch_endpoint"),
            ProviderCalls.url(what, entity, "idp_list_endpoint")),
        STATEMENT_REFRESH,
        claims);
  }

  private CachedDocument.Copy<List<Insurer>> fetchList() {
    ProviderJws document =
        fetch("The list of insurers", master.get().listEndpoint()).ofType("idp-list+jwt");
    JsonNode claims =
        document.verify(federation.masterKeys(), Set.of(federation.masterUrl()), clock.instant());
    document.require(claims.has("exp"), "lacks exp");
    return copy(
        claims
            .path("idp_entity")
            .valueStream()
            .flatMap(row -> Insurer.read(row).stream())
            .sorted(
                Comparator.comparing(
                    Insurer::organizationName, Collator.getInstance(Locale.GERMAN)))
            .toList(),
        LIST_REFRESH,
        claims);
  }

  /**
   * The insurer's own statement counts only under the keys that the master gives for it (A_23040).
   * Its {@code authority_hints} add nothing to that.
   */
  private CachedDocument.Copy<Idp> fetchIdp(String issuer) {
    String about = "The master's statement about " + issuer;
    JsonNode vouching =
        statement(
            about,
            Urls.withQuery(
                master.get().fetchEndpoint(),
                new TreeMap<>(Map.of("iss", federation.masterUrl(), "sub", issuer))),
            federation.masterKeys(),
            federation.masterUrl(),
            issuer);
    JWKSet entityKeys = InsurerKeys.forStatements(vouching.path("jwks"));
    String what = "The statement of " + issuer;
    JsonNode own =
        statement(
            what,
            issuer.replaceFirst("/$", "") + RelyingParty.WELL_KNOWN,
            entityKeys,
            issuer,
            issuer);
    JsonNode metadata = own.at("/metadata/openid_provider");
    if (!issuer.equals(metadata.path("issuer").stringValue(""))) {
      throw UpstreamFailure.wrong(what + " names another issuer");
    }
    JsonNode keys =
        metadata.has("signed_jwks_uri")
            ? fetch(
                    "The key set of " + issuer,
                    ProviderCalls.url(what, metadata, "signed_jwks_uri"))
                .ofTypeIfAny("jwk-set+json", "jwk-set+jwt")
                .verify(entityKeys, Set.of(issuer), clock.instant())
            : metadata.path("jwks");
    return copy(
        new Idp(
            issuer,
            ProviderCalls.url(what, metadata, "pushed_authorization_request_endpoint"),
            ProviderCalls.url(what, metadata, "authorization_endpoint"),
            ProviderCalls.url(what, metadata, "token_endpoint"),
            InsurerKeys.forTokens(keys),
            ProviderCalls.texts(metadata.at("/ti_features_supported/id_token_version_supported"))),
        STATEMENT_REFRESH,
        vouching,
        own,
        keys);
  }

  private JsonNode statement(String what, String url, JWKSet keys, String issuer, String subject) {
    ProviderJws document = fetch(what, url).ofType(RelyingParty.STATEMENT_TYPE);
    JsonNode claims = document.verify(keys, Set.of(issuer), clock.instant());
    document.require(
        subject.equals(claims.path("sub").stringValue("")), "is about " + claims.path("sub"));
    document.require(claims.has("iat") && claims.has("exp"), "lacks iat or exp");
    return claims;
  }

  private ProviderJws fetch(String what, String url) {
    return new ProviderJws(what, calls.get(what, url), ES256);
  }

  /** Never beyond the end of any document that it rests on. */
  private <T> CachedDocument.Copy<T> copy(T value, Duration refresh, JsonNode... documents) {
    Instant now = clock.instant();
    Instant end =
        Stream.of(documents)
            .map(document -> document.path("exp"))
            .filter(JsonNode::isNumber)
            .map(exp -> Instant.ofEpochSecond(exp.numberValue().longValue()))
            .reduce(now.plus(DISCARD), (one, other) -> one.isBefore(other) ? one : other);
    return new CachedDocument.Copy<>(value, now.plus(refresh), end);
  }
}
