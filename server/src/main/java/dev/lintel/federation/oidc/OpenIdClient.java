package dev.lintel.federation.oidc;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.nimbusds.jose.JWSAlgorithm;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Identity;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.OpenId;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.ProviderKind;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import dev.lintel.federation.oidc.ProviderMetadata.Endpoints;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** Signs someone in at an OpenID provider: the code flow with PKCE, state and nonce. */
@Service
public final class OpenIdClient implements ProviderKind {
  static final Set<JWSAlgorithm> ALGORITHMS =
      Stream.concat(
              JWSAlgorithm.Family.RSA.stream(),
              Stream.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512))
          .collect(Collectors.toUnmodifiableSet());

  private final TokenRequests tokenRequests;
  private final EntraSubjects entraSubjects;

  private final Issuer issuer;
  private final Clock clock;
  private final LoadingCache<Provider, ProviderMetadata> discovered;
  private final Identities identities;

  OpenIdClient(
      TokenRequests tokenRequests,
      EntraSubjects entraSubjects,
      Outbound outbound,
      Issuer issuer,
      Clock clock,
      Identities identities) {
    this.tokenRequests = tokenRequests;
    this.entraSubjects = entraSubjects;

    this.issuer = issuer;
    this.clock = clock;
    this.discovered =
        Caffeine.newBuilder()
            .maximumSize(1000)
            .build(provider -> new ProviderMetadata(provider, outbound, clock));
    this.identities = identities;
  }

  @Override
  public boolean speaksTo(Provider provider) {
    return hasDiscovery(provider);
  }

  static boolean hasDiscovery(Provider provider) {
    return provider.openId() != null && !provider.is(ProviderType.GITHUB);
  }

  @Override
  public String begin(Provider provider, UpstreamRequest upstreamRequest, String state) {
    Endpoints endpoints = discovered.get(provider).endpoints.get();
    Map<String, @Nullable Object> asked =
        new LinkedHashMap<>(
            upstreamRequest.parameters(
                provider,
                entry(provider).clientId(),
                issuer.resolve(provider.callbackRoute()),
                state));
    Dialect.of(provider, endpoints).ask(asked, upstreamRequest.options());
    Map<String, String> parameters = new LinkedHashMap<>();
    asked.forEach(
        (name, value) ->
            Optional.ofNullable(value).ifPresent(given -> parameters.put(name, given.toString())));
    return Urls.withQuery(endpoints.authorization(), parameters);
  }

  @Override
  public Assertion finish(
      Provider provider, UpstreamRequest upstreamRequest, Map<String, String> callback) {
    ProviderMetadata upstream = discovered.get(provider);
    Endpoints endpoints = upstream.endpoints.get();
    Dialect dialect = Dialect.of(provider, endpoints);
    String code = UpstreamRequest.code(callback, dialect::isIssuer, endpoints.namesItself());
    JsonNode tokens =
        tokenRequests.redeem(
            provider,
            upstream,
            upstreamRequest.redemption(code, issuer.resolve(provider.callbackRoute())));
    ProviderJws token =
        new ProviderJws(
            "The ID token",
            ProviderCalls.text("The token response", tokens, "id_token"),
            ALGORITHMS);
    JsonNode idToken = verify(dialect, token, List.of(entry(provider).clientId()));
    token.require(
        upstreamRequest.nonce().equals(idToken.path("nonce").stringValue("")), "has another nonce");

    Optional<Instant> authTime = token.time(idToken, "auth_time");
    UpstreamRequest.Options options = upstreamRequest.options();
    if (options.needsFreshProof() && dialect.takesMaxAge()) {
      Instant earliest =
          upstreamRequest
              .startedAt()
              .minus(ProviderJws.SKEW)
              .minusSeconds(options.login() ? 0 : requireNonNull(options.maxAge()));
      // OIDC Core 2: only max_age obliges it to tell the time.
      token.require(
          authTime
              .map(time -> !time.isBefore(earliest))
              .orElse(options.maxAge() == null || options.authTimeOptional()),
          "has no auth_time as recent as was asked for");
    }
    JsonNode claims = dialect.standardise(Json.tree(idToken), callback);
    Identity identity =
        new Identity(
            provider.key(), dialect.issuer(idToken), idToken.path("sub").stringValue(), null);
    var userInfo =
        new UserInfoRequest(
            dialect, upstream, clock, () -> identities.lastProvider(identity).isPresent());
    return assertion(dialect, userInfo.complete(claims, tokens), idToken, authTime);
  }

  public static boolean hasNativeApps(Provider provider) {
    return provider.isGoogle() && !entry(provider).nativeClientIds().isEmpty();
  }

  /**
   * For an ID token that a native app got from Google itself. Its nonce is the caller's to judge.
   */
  public Assertion verifyNative(Provider provider, String idToken) {
    ProviderJws token = new ProviderJws("The ID token", idToken, Set.of(JWSAlgorithm.RS256));
    Dialect google = new Google(provider);
    List<String> apps = google.entry.nativeClientIds();
    JsonNode claims =
        verify(
            google,
            token,
            Stream.concat(Stream.of(google.entry.clientId()), apps.stream()).toList());
    // On Android the audience is our own web client, and azp the app.
    token.require(
        apps.contains(claims.path(claims.has("azp") ? "azp" : "aud").stringValue("")),
        "was not issued to one of the native_client_ids");
    return assertion(google, claims, claims, Optional.empty());
  }

  private JsonNode verify(Dialect dialect, ProviderJws token, List<String> clientIds) {
    return dialect.verify(
        token,
        discovered.get(dialect.provider).keys.get(keys -> token.hasKeyIn(keys.all())),
        clientIds,
        clock.instant());
  }

  private Assertion assertion(
      Dialect dialect, JsonNode claims, JsonNode idToken, Optional<Instant> authTime) {
    Provider provider = dialect.provider;
    OpenId entry = dialect.entry;
    Mapping mapping = new Mapping(provider, claims);
    List<String> amr = ProviderCalls.texts(idToken.path("amr"));
    boolean twoFactors =
        entry.twoFactorAcrValues().contains(idToken.path("acr").stringValue(""))
            || (entry.trustMfa() && amr.contains("mfa"));
    if (entry.gesundheitsid() && !twoFactors) {
      throw new UpstreamFailure(
          "level", "The broker's ID token has the acr " + idToken.path("acr"));
    } else if (entry.gesundheitsid() && amr.contains("urn:telematik:auth:guest:eGK")) {
      throw new UpstreamFailure("guest", "Guests are refused through a broker");
    }
    Identity identity =
        new Identity(
            provider.key(),
            dialect.issuer(idToken),
            idToken.path("sub").stringValue(),
            mapping.email().orElse(null));
    return new Assertion(
        provider.is(ProviderType.MICROSOFT)
            ? entraSubjects.of(provider, identity, idToken)
            : identity,
        mapping,
        dialect.address(mapping, idToken),
        authTime.orElse(null),
        twoFactors ? List.of("fed", "mfa") : List.of("fed"),
        false);
  }

  private static OpenId entry(Provider provider) {
    return requireNonNull(provider.openId());
  }
}
