package dev.lintel.federation.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.nimbusds.jose.JWSAlgorithm;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Domains;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.users.Identity;
import dev.lintel.directory.users.Names;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.OpenId;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.ProviderKind;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Signs someone in at an OpenID provider, Google among them: the code flow with PKCE, state and
 * nonce.
 */
@Service
public final class OpenIdClient implements ProviderKind {
  private static final Set<JWSAlgorithm> ALGORITHMS =
      Stream.concat(
              JWSAlgorithm.Family.RSA.stream(),
              Stream.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512))
          .collect(Collectors.toSet());

  private final Providers providers;
  private final Issuer issuer;
  private final Clock clock;
  private final LoadingCache<Provider, ProviderMetadata> discovered;

  OpenIdClient(Providers providers, Outbound outbound, Issuer issuer, Clock clock) {
    this.providers = providers;
    this.issuer = issuer;
    this.clock = clock;
    this.discovered =
        Caffeine.newBuilder()
            .maximumSize(1000)
            .build(
                provider ->
                    new ProviderMetadata(
                        entry(provider).issuer(),
                        ProviderCalls.to(provider, outbound, null),
                        clock));
  }

  @Override
  public Class<OpenId> settingsType() {
    return OpenId.class;
  }

  @Override
  public String begin(Provider provider, UpstreamRequest upstreamRequest, String state) {
    UpstreamRequest.Options options = upstreamRequest.options();
    Map<String, String> parameters =
        upstreamRequest.parameters(
            provider, entry(provider).clientId(), issuer.resolve(provider.callbackRoute()), state);
    BiConsumer<String, Optional<?>> pass =
        (name, value) -> value.ifPresent(given -> parameters.put(name, given.toString()));
    pass.accept("login_hint", Optional.ofNullable(options.loginHint()));
    pass.accept("ui_locales", Optional.ofNullable(options.uiLocales()));
    if (provider.isGoogle()) {
      // Google cannot be made to ask for the password. Its account chooser is the nearest thing.
      pass.accept(
          "prompt",
          Optional.of("select_account")
              .filter(prompt -> options.selectAccount() || options.needsFreshProof()));
      List<String> domains = entry(provider).hostedDomains();
      pass.accept(
          "hd",
          domains.stream()
              .map(domain -> Domains.ascii(domain).orElse(domain))
              .distinct()
              .reduce((first, second) -> "*"));
    } else {
      pass.accept(
          "prompt",
          Optional.of(
                  (options.login() ? "login " : "")
                      + (options.selectAccount() ? "select_account" : ""))
              .map(String::strip)
              .filter(prompt -> !prompt.isEmpty()));
      pass.accept("max_age", Optional.ofNullable(options.maxAge()));
      pass.accept("acr_values", Optional.ofNullable(options.acrValues()));
    }
    return Urls.withQuery(discovered.get(provider).endpoints.get().authorization(), parameters);
  }

  @Override
  public Assertion finish(
      Provider provider, UpstreamRequest upstreamRequest, Map<String, String> callback) {
    ProviderMetadata upstream = discovered.get(provider);
    String code =
        UpstreamRequest.code(
            callback, entry(provider).issuer(), upstream.endpoints.get().namesItself());
    JsonNode tokens =
        redeem(
            provider,
            upstream,
            upstreamRequest.redemption(code, issuer.resolve(provider.callbackRoute())));
    ProviderJws token =
        new ProviderJws(
            "The ID token",
            ProviderCalls.text("The token response", tokens, "id_token"),
            ALGORITHMS);
    JsonNode claims = verify(provider, token, List.of(entry(provider).clientId()));
    token.require(
        upstreamRequest.nonce().equals(claims.path("nonce").stringValue("")), "has another nonce");

    Optional<Instant> authTime = token.time(claims, "auth_time");
    UpstreamRequest.Options options = upstreamRequest.options();
    if (options.needsFreshProof() && !provider.isGoogle()) {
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
    boolean more =
        new Mapping(provider, claims).lacksSomething()
            && upstream.endpoints.get().userInfo().isPresent();
    return assertion(
        provider,
        more
            ? withUserInfo(
                provider,
                upstream,
                claims,
                ProviderCalls.text("The token response", tokens, "access_token"))
            : claims,
        claims,
        authTime);
  }

  public static boolean hasNativeApps(Provider provider) {
    return provider.isGoogle() && !entry(provider).nativeClientIds().isEmpty();
  }

  /**
   * For an ID token that a native app got from Google itself. Its nonce is the caller's to judge.
   */
  public Assertion verifyNative(Provider provider, String idToken) {
    ProviderJws token = new ProviderJws("The ID token", idToken, Set.of(JWSAlgorithm.RS256));
    JsonNode claims =
        verify(
            provider,
            token,
            Stream.concat(
                    Stream.of(entry(provider).clientId()),
                    entry(provider).nativeClientIds().stream())
                .toList());
    // On Android the audience is our own web client, and azp the app.
    token.require(
        entry(provider)
            .nativeClientIds()
            .contains(claims.path(claims.has("azp") ? "azp" : "aud").stringValue("")),
        "was not issued to one of the native_client_ids");
    return assertion(provider, claims, claims, Optional.empty());
  }

  private JsonNode redeem(Provider provider, ProviderMetadata upstream, Map<String, String> form) {
    String id = entry(provider).clientId();
    String secret = providers.secret(provider).value();
    Map<String, String> headers = new HashMap<>(Map.of("Accept", "application/json"));
    if (upstream.endpoints.get().takesBasic()) { // RFC 6749 2.3.1
      headers.put(
          "Authorization",
          "Basic "
              + Base64.getEncoder()
                  .encodeToString(
                      (URLEncoder.encode(id, UTF_8) + ":" + URLEncoder.encode(secret, UTF_8))
                          .getBytes(UTF_8)));
    } else {
      form.putAll(Map.of("client_id", id, "client_secret", secret));
    }
    String what = "The token endpoint";
    return ProviderCalls.json(
        "The token response",
        ProviderCalls.require(
                200, what, upstream.calls.post(upstream.endpoints.get().token(), headers, form))
            .text());
  }

  private JsonNode verify(Provider provider, ProviderJws token, List<String> clientIds) {
    String expected = entry(provider).issuer();
    Set<String> issuers =
        provider.isGoogle()
            ? Set.of(expected, expected.replaceFirst("^https?://", ""))
            : Set.of(expected);
    return token.verifyIdToken(
        discovered.get(provider).keys.get(token::hasKeyIn), issuers, clientIds, clock.instant());
  }

  /**
   * OIDC Core 5.3.2. What the ID token has wins, and an address and its verification come from the
   * same one of the two.
   */
  private JsonNode withUserInfo(
      Provider provider, ProviderMetadata upstream, JsonNode claims, String accessToken) {
    String what = "UserInfo";
    if (!accessToken.matches("[!-~]+")) {
      throw UpstreamFailure.wrong("The access token is not fit for a header");
    }
    Outbound.Answer answer =
        upstream.calls.get(
            what,
            upstream.endpoints.get().userInfo().orElseThrow(),
            Map.of("Authorization", "Bearer " + accessToken));
    JsonNode info =
        answer.header("content-type").startsWith("application/jwt")
            ? new ProviderJws(what, answer.text(), ALGORITHMS)
                .verify(upstream.keys.get(), Set.of(entry(provider).issuer()), clock.instant())
            : ProviderCalls.json(what, answer.text());
    if (!info.path("sub").equals(claims.path("sub"))) {
      throw UpstreamFailure.wrong("UserInfo is about someone else than the ID token");
    }
    Optional<String> own = new Mapping(provider, claims).email();
    String verified = provider.claims().getOrDefault("email_verified", "email_verified");
    ObjectNode merged = Json.tree(info);
    if (own.isPresent() && !own.equals(new Mapping(provider, info).email())) {
      merged.remove(verified);
    }
    claims
        .propertyStream()
        .filter(
            claim ->
                !claim.getValue().isNull() && (own.isPresent() || !claim.getKey().equals(verified)))
        .forEach(claim -> merged.set(claim.getKey(), claim.getValue()));
    return merged;
  }

  private static Assertion assertion(
      Provider provider, JsonNode claims, JsonNode idToken, Optional<Instant> authTime) {
    OpenId entry = entry(provider);
    String domain = idToken.path("hd").stringValue("").toLowerCase(Locale.ROOT);
    if (!entry.allowsHosted(domain)) {
      throw new UpstreamFailure("domain", "The ID token has the hd \"" + domain + "\"");
    }
    Mapping mapping = new Mapping(provider, claims);
    boolean twoFactors = entry.twoFactorAcrValues().contains(idToken.path("acr").stringValue(""));
    if (entry.gesundheitsid() && !twoFactors) {
      throw new UpstreamFailure(
          "level", "The broker's ID token has the acr " + idToken.path("acr"));
    } else if (entry.gesundheitsid()
        && ProviderCalls.texts(idToken.path("amr")).contains("urn:telematik:auth:guest:eGK")) {
      throw new UpstreamFailure("guest", "Guests are refused through a broker");
    }
    return new Assertion(
        new Identity(
            provider.key(),
            entry.issuer(),
            idToken.path("sub").stringValue(),
            mapping.email().orElse(null)),
        mapping,
        address(provider, mapping, domain),
        authTime.orElse(null),
        twoFactors ? List.of("fed", "mfa") : List.of("fed"),
        false);
  }

  /** For any other mailbox, Google's verification may be years old. */
  private static Assertion.Address address(
      Provider provider, Mapping mapping, String hostedDomain) {
    String email = mapping.email().map(Names::key).orElse(null);
    if (email == null || !mapping.saysEmailIsVerified() || provider.isGesundheitsId()) {
      return Assertion.Address.UNVERIFIED;
    }
    boolean googlesOwn =
        provider.isGoogle() && (email.endsWith("@gmail.com") || !hostedDomain.isEmpty());
    if (entry(provider).isAuthorityFor(email) && (googlesOwn || !provider.isGoogle())) {
      return Assertion.Address.AUTHORITATIVE;
    }
    return googlesOwn ? Assertion.Address.PROVED : Assertion.Address.ASSERTED;
  }

  private static OpenId entry(Provider provider) {
    return requireNonNull(provider.openId());
  }
}
