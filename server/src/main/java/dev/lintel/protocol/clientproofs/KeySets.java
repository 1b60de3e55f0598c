package dev.lintel.protocol.clientproofs;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.outbound.Unanswered;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.ClientKeys;
import dev.lintel.federation.connections.CachedDocument;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.UpstreamFailure;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import org.springframework.stereotype.Component;

/** Each client's public keys: from its registration, or fetched from its {@code jwks_uri}. */
@Component
final class KeySets {
  private static final Duration FRESH = Duration.ofMinutes(5);
  private static final Duration KEPT_IN_AN_OUTAGE = Duration.ofHours(1);
  private static final Duration REST = Duration.ofSeconds(5);

  private record Source(String url, boolean stranger) {}

  /** Anyone can cause a fetch, so slow hosts must not be able to take every thread. */
  private final Semaphore forOperators = new Semaphore(64);

  private final Semaphore forStrangers = new Semaphore(8);

  private final LoadingCache<FreeData, JWKSet> inline =
      Caffeine.newBuilder()
          .weakKeys()
          .build(data -> ProviderJws.keys("The client's jwks", data.tree()));
  private final Cache<Source, Instant> failedAt = Caffeine.newBuilder().maximumSize(1000).build();
  private final LoadingCache<Source, CachedDocument<JWKSet>> remote;
  private final Outbound outbound;
  private final Clock clock;

  KeySets(Outbound outbound, Clock clock) {
    this.outbound = outbound;
    this.clock = clock;
    this.remote =
        Caffeine.newBuilder()
            .maximumSize(5000)
            .softValues()
            .build(source -> new CachedDocument<>(clock, () -> fetch(source)));
  }

  /**
   * Throws an {@link UpstreamFailure}. A set that will not do is fetched anew, once a minute at
   * most.
   */
  JWKSet of(Client client, Predicate<JWKSet> willDo) {
    ClientKeys keys = client.keys();
    if (keys.jwks() != null) {
      return inline.get(keys.jwks());
    } else if (keys.jwksUri() == null) {
      throw UpstreamFailure.wrong("The client has neither jwks nor jwks_uri");
    }
    return remote.get(new Source(keys.jwksUri(), client.selfRegistered())).get(willDo);
  }

  private CachedDocument.Copy<JWKSet> fetch(Source source) {
    String what = "The client's jwks_uri";
    Instant now = clock.instant();
    Semaphore fetching = source.stranger() ? forStrangers : forOperators;
    Instant failed = failedAt.getIfPresent(source);
    if ((failed != null && now.isBefore(failed.plus(REST))) || !fetching.tryAcquire()) {
      throw UpstreamFailure.down(what + " gave no key set a moment ago");
    }
    try {
      Outbound.Answer answer =
          ProviderCalls.require(
              200, what, outbound.get(outbound.destinations(source.stranger()), source.url()));
      List<JWK> keys =
          ProviderJws.keys(what, ProviderCalls.json(what, answer.text()))
              .toPublicJWKSet()
              .getKeys();
      return new CachedDocument.Copy<>(
          new JWKSet(keys.stream().limit(20).toList()),
          now.plus(FRESH),
          now.plus(KEPT_IN_AN_OUTAGE));
    } catch (Unanswered | UpstreamFailure e) {
      failedAt.put(source, clock.instant());
      throw e instanceof UpstreamFailure failure
          ? failure
          : UpstreamFailure.down(what + " cannot be reached");
    } finally {
      fetching.release();
    }
  }
}
