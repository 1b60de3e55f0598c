package dev.lintel.federation.broker;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Json;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderKind;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import dev.lintel.federation.gematik.GesundheitsId;
import dev.lintel.federation.gematik.Insurer;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/**
 * Sends people to a provider and takes them back. Each request has a state of its own, so tabs
 * never collide.
 */
@Service
public final class UpstreamRequests {
  private static final Duration LIFETIME = Duration.ofMinutes(30);

  /** A slow provider must leave threads for everything else. */
  private static final int MOST_AT_ONCE = 24;

  private static final int MOST_FOR_ALL = 48;
  private static final int MOST_FOR_AN_INSURER = 12;

  /** The {@code sealedFlow} is the caller's own, and comes back as it was. */
  public record Stored(
      @JsonProperty("errand") UpstreamRequest upstreamRequest,
      @JsonProperty("luggage") String sealedFlow) {}

  private final List<ProviderKind> kinds;
  private final GesundheitsId gesundheitsId;
  private final Database database;
  private final Limits limits;
  private final Settings settings;
  private final Clock clock;
  private final Sealer sealer;
  private final Digester states;
  private final Map<String, Semaphore> waiting = new ConcurrentHashMap<>();
  private final Semaphore waitingForAny = new Semaphore(MOST_FOR_ALL);

  UpstreamRequests(
      List<ProviderKind> kinds,
      GesundheitsId gesundheitsId,
      Database database,
      Limits limits,
      Settings settings,
      Clock clock,
      RootKey root) {
    this.kinds = kinds;
    this.gesundheitsId = gesundheitsId;
    this.database = database;
    this.limits = limits;
    this.settings = settings;
    this.clock = clock;
    this.sealer = root.sealer("upstream trips");
    this.states = root.digester("upstream states");
  }

  /** Returns where to send the person. */
  public String begin(
      Provider provider,
      UpstreamRequest.Options options,
      @Nullable String insurer,
      boolean appToApp,
      String sealedFlow) {
    String address = IpAddresses.subscriber(requireNonNull(Origin.current().address()));
    if (limits
        .exceeded(
            "trips from " + address,
            10 * settings.get(Setting.ADDRESS_FAILURES),
            settings.get(Setting.ADDRESS_WINDOW))
        .isPresent()) {
      throw UpstreamFailure.down("Too many sign-ins were begun from one address");
    }
    String state = Randoms.token();
    UpstreamRequest upstreamRequest =
        new UpstreamRequest(
            provider.key(),
            options,
            insurer,
            appToApp,
            Randoms.token(),
            Randoms.token(),
            clock.instant());
    String url =
        calling(
            provider,
            upstreamRequest,
            () -> kindOf(provider).begin(provider, upstreamRequest, state));
    database
        .insert("upstream_trips")
        .set("state_digest", states.text(state))
        .set(
            "trip",
            sealer.seal(
                Json.MAPPER.writeValueAsBytes(new Stored(upstreamRequest, sealedFlow)), state))
        .set("expires_at", clock.instant().plus(LIFETIME))
        .run();
    return url;
  }

  /** Each provider has its own callback, so one cannot answer for another (RFC 9700 4.4.2). */
  public Optional<Stored> find(String provider, String state) {
    return database
        .find(
            "select trip from upstream_trips where state_digest = ? and expires_at > ?",
            row -> row.bytes("trip"),
            states.text(state),
            clock.instant())
        .flatMap(stored -> sealer.open(stored, state))
        .map(json -> Json.MAPPER.readValue(json, Stored.class))
        .filter(stored -> stored.upstreamRequest().provider().equals(provider));
  }

  /** Deletes the stored request. Of several calls at once, only one returns true. */
  public boolean spend(String state) {
    return database.update("delete from upstream_trips where state_digest = ?", states.text(state))
        == 1;
  }

  public Assertion finish(
      Provider provider, UpstreamRequest upstreamRequest, Map<String, String> callback) {
    if (provider.settings().hasInsurers() != (upstreamRequest.insurer() != null)) {
      throw UpstreamFailure.wrong("The entry has changed its type since the person left");
    }
    return calling(
        provider,
        upstreamRequest,
        () -> kindOf(provider).finish(provider, upstreamRequest, callback));
  }

  public List<Insurer> insurers(Provider provider) {
    return calling(provider, () -> gesundheitsId.insurers(provider));
  }

  private ProviderKind kindOf(Provider provider) {
    return kinds.stream().filter(kind -> kind.speaksTo(provider)).findFirst().orElseThrow();
  }

  <T> T calling(Provider provider, Supplier<T> call) {
    return within(
        waiting.computeIfAbsent(provider.key(), key -> new Semaphore(MOST_AT_ONCE)),
        () -> within(waitingForAny, call));
  }

  /**
   * The insurer is not yet known to exist, so its semaphore is found by a hash, which bounds how
   * many there are.
   */
  private <T> T calling(Provider provider, UpstreamRequest upstreamRequest, Supplier<T> call) {
    String insurer = upstreamRequest.insurer();
    return insurer == null
        ? calling(provider, call)
        : within(
            waiting.computeIfAbsent(
                "insurer " + (insurer.hashCode() & 1023),
                key -> new Semaphore(MOST_FOR_AN_INSURER)),
            () -> calling(provider, call));
  }

  @Bean
  static Expiring expiringUpstreamRequests() {
    return new Expiring(List.of("upstream_trips"));
  }

  private static <T> T within(Semaphore permits, Supplier<T> call) {
    if (!permits.tryAcquire()) {
      throw UpstreamFailure.down("Too many sign-ins are waiting for a provider");
    }
    try {
      return call.get();
    } finally {
      permits.release();
    }
  }
}
