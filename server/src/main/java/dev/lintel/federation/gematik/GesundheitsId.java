package dev.lintel.federation.gematik;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.ECDHDecrypter;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.users.Identity;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.CachedDocument;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.ProviderKind;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import dev.lintel.keys.FederationKey;
import dev.lintel.keys.FederationRing;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/**
 * Signs someone in at their insurer: a pushed request, and an encrypted ID token, both over mutual
 * TLS.
 */
@Service
public final class GesundheitsId implements ProviderKind {
  /**
   * An insurer that meets us for the first time needs a moment to fetch our statement (A_23500).
   */
  private static final Duration REGISTRATION = Duration.ofMillis(1500);

  private final RelyingParty party;
  private final FederationKeys keys;
  private final Outbound outbound;
  private final Clock clock;
  private final LoadingCache<Provider, TrustChain> chains;
  private final Providers providers;

  GesundheitsId(
      RelyingParty party,
      FederationKeys keys,
      Outbound outbound,
      Clock clock,
      Providers providers) {
    this.party = party;
    this.keys = keys;
    this.outbound = outbound;
    this.clock = clock;
    this.chains =
        Caffeine.newBuilder()
            .maximumSize(20)
            .build(
                provider ->
                    new TrustChain(
                        requireNonNull(provider.federation()),
                        new FederationCalls(
                            provider, providers, ProviderCalls.to(provider, outbound, null)),
                        clock));
    this.providers = providers;
  }

  public List<Insurer> insurers(Provider provider) {
    return chains.get(provider).insurers();
  }

  @Override
  public boolean speaksTo(Provider provider) {
    return provider.is(ProviderType.GESUNDHEITSID);
  }

  /** Pushes the request first (A_23030). */
  @Override
  public String begin(Provider provider, UpstreamRequest upstreamRequest, String state) {
    TrustChain.Idp idp = idp(provider, upstreamRequest).get();
    String assurance = requireNonNull(provider.federation()).assurance();
    Map<String, String> form =
        upstreamRequest.parameters(
            provider,
            party.entityUrl(provider),
            party.redirectUri(provider, upstreamRequest.appToApp()),
            state);
    form.put(
        "acr_values", assurance.equals("substantial") ? Assurance.SUBSTANTIAL : Assurance.HIGH);
    if (assurance.equals("high-only")) {
      form.put(
          "claims",
          Json.write(
              Map.of(
                  "id_token",
                  Map.of("acr", Map.of("essential", true, "values", List.of(Assurance.HIGH))))));
    }
    if (upstreamRequest.options().needsFreshProof()) {
      form.put("prompt", "login");
      form.put("max_age", "0");
    }
    FederationCalls calls = asClient(provider, keys.of(provider));
    Outbound.Answer answer = calls.post(idp.pushEndpoint(), form);
    if (answer.status() == 401) {
      LockSupport.parkNanos(REGISTRATION.toNanos());
      answer = calls.post(idp.pushEndpoint(), form);
    }
    String what = "The pushed request to " + idp.issuer();
    // gematik's approval tests allow any 40x for an unknown client, and its own provider gives 400.
    if (answer.status() / 10 == 40) {
      throw UpstreamFailure.wrong(
          UpstreamFailure.unexpected(what, answer).getMessage()
              + ". Check that the key, scopes and redirect addresses from \"lintel gesundheitsid\" are registered with gematik, and that insurers can fetch "
              + party.entityUrl(provider)
              + RelyingParty.WELL_KNOWN);
    }
    String requestUri =
        ProviderCalls.text(
            what,
            ProviderCalls.json(what, ProviderCalls.require(201, what, answer).text()),
            "request_uri");
    if (requestUri.length() > Urls.MAX_LENGTH) {
      throw UpstreamFailure.wrong(what + " gave a request_uri that is too long");
    }
    return Urls.withQuery(
        idp.authorizationEndpoint(),
        new TreeMap<>(Map.of("client_id", party.entityUrl(provider), "request_uri", requestUri)));
  }

  /** The code is sent once, whatever comes of it. Nothing of the ID token is kept (A_23050). */
  @Override
  public Assertion finish(
      Provider provider, UpstreamRequest upstreamRequest, Map<String, String> callback) {
    String issuer = requireNonNull(upstreamRequest.insurer());
    Map<String, String> form =
        upstreamRequest.redemption(
            UpstreamRequest.code(callback, issuer, false),
            party.redirectUri(provider, upstreamRequest.appToApp()));
    form.put("client_id", party.entityUrl(provider));
    CachedDocument<TrustChain.Idp> idp = idp(provider, upstreamRequest);
    FederationRing ring = keys.of(provider);
    String what = "The token endpoint of " + issuer;
    Outbound.Answer answer =
        ProviderCalls.require(
            200, what, asClient(provider, ring).post(idp.get().tokenEndpoint(), form));

    JWEObject envelope =
        decrypt(
            ProviderCalls.text(what, ProviderCalls.json(what, answer.text()), "id_token"), ring);
    String version =
        String.valueOf(requireNonNullElse(envelope.getHeader().getCustomParam("version"), "1.0.0"));
    ProviderJws token =
        new ProviderJws(
            "The ID token of " + issuer,
            envelope.getPayload().toString(),
            Set.of(JWSAlgorithm.ES256));
    // A_22861, A_27505
    Predicate<TrustChain.Idp> listsVersion =
        known -> version.equals("1.0.0") || known.versions().contains(version);
    TrustChain.Idp current = idp.get(listsVersion.and(known -> token.hasKeyIn(known.tokenKeys())));
    token.require(
        RelyingParty.VERSIONS.contains(version) && listsVersion.test(current),
        "has the version " + version);
    JsonNode claims =
        token.verifyIdToken(
            current.tokenKeys(),
            issuer::equals,
            List.of(party.entityUrl(provider)),
            clock.instant());
    token.require(
        upstreamRequest.nonce().equals(claims.path("nonce").stringValue("")), "has another nonce");

    Assurance assurance = new Assurance(claims, version);
    assurance.require(
        requireNonNull(provider.federation()).assurance(),
        upstreamRequest.options().needsFreshProof());
    Mapping mapping = new Mapping(provider, claims);
    return new Assertion(
        new Identity(
            provider.key(), issuer, claims.path("sub").stringValue(), mapping.email().orElse(null)),
        mapping,
        Assertion.Address.UNVERIFIED,
        // An insurer has always just asked the person, unless it says that it has not.
        assurance.isSilent() ? clock.instant().minus(Assurance.SILENT_AGE) : clock.instant(),
        assurance.amr(),
        assurance.isGuest());
  }

  private CachedDocument<TrustChain.Idp> idp(Provider provider, UpstreamRequest upstreamRequest) {
    return chains.get(provider).idp(requireNonNull(upstreamRequest.insurer()));
  }

  private FederationCalls asClient(Provider provider, FederationRing ring) {
    return new FederationCalls(
        provider,
        providers,
        ProviderCalls.to(provider, outbound, ring.current(FederationKey.Purpose.TLS).pair()));
  }

  private static JWEObject decrypt(String text, FederationRing ring) {
    try {
      JWEObject envelope = JWEObject.parse(text);
      JWEHeader header = envelope.getHeader();
      if (!JWEAlgorithm.ECDH_ES.equals(header.getAlgorithm())
          || !EncryptionMethod.A256GCM.equals(header.getEncryptionMethod())
          || header.getCompressionAlgorithm() != null) {
        throw UpstreamFailure.wrong("The ID token is not encrypted with ECDH-ES and A256GCM");
      }
      envelope.decrypt(
          new ECDHDecrypter(
              ring.published(FederationKey.Purpose.DECRYPTION).stream()
                  .filter(key -> key.kid().equals(header.getKeyID()))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          UpstreamFailure.wrong(
                              "The ID token is encrypted to the unknown key " + header.getKeyID()))
                  .pair()));
      return envelope;
    } catch (ParseException | JOSEException | RuntimeException e) {
      throw e instanceof UpstreamFailure failure
          ? failure
          : UpstreamFailure.wrong("The ID token is not encrypted, or cannot be decrypted");
    }
  }
}
