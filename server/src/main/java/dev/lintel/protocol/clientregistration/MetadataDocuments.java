package dev.lintel.protocol.clientregistration;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.outbound.Unanswered;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.apis.Apis;
import dev.lintel.directory.clients.Clients;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Fetches clients' metadata documents, and keeps the stored clients in step with them. */
@Component
final class MetadataDocuments {
  private static final int FETCHES_A_MINUTE = 60;

  /**
   * Anyone can cause a fetch, so slow hosts must not take every thread, nor one caller every place.
   */
  private static final int MOST_AT_ONCE = 16;

  private static final int MOST_FOR_A_CALLER = 2;

  private record Fetch(String clientId, String caller) {}

  private final List<Fetch> underWay = new ArrayList<>();

  private final Cache<String, Instant> freshUntil =
      Caffeine.newBuilder().maximumSize(20_000).build();
  private final Registrations registrations;
  private final Metadata metadata;
  private final Clients clients;
  private final Apis apis;
  private final Outbound outbound;
  private final Limits limits;
  private final Changes changes;
  private final Issuer issuer;
  private final Clock clock;
  private final boolean open;
  private final int perHour;

  MetadataDocuments(
      Registrations registrations,
      Metadata metadata,
      Clients clients,
      Apis apis,
      Outbound outbound,
      Limits limits,
      Changes changes,
      Issuer issuer,
      Clock clock,
      Settings settings) {
    this.registrations = registrations;
    this.metadata = metadata;
    this.clients = clients;
    this.apis = apis;
    this.outbound = outbound;
    this.limits = limits;
    this.changes = changes;
    this.issuer = issuer;
    this.clock = clock;
    this.open = settings.get(Setting.CLIENT_REGISTRATION).equals("open");
    this.perHour = settings.get(Setting.CLIENT_REGISTRATIONS_PER_HOUR);
  }

  /** Makes the client with this https id known and current, unless it is the operator's. */
  void follow(String clientId) {
    Optional<Clients.Listed> stored = clients.load(clientId);
    if (stored.isPresent() && !Registrations.followsItsDocument(stored.get())) {
      return;
    } else if (!open) {
      throw new Problem(
          400,
          "invalid_client",
          "No client is registered under this address, and client ID metadata documents are not accepted here.");
    }
    Instant until = freshUntil.getIfPresent(clientId);
    if (stored.isPresent() && until != null && clock.instant().isBefore(until)) {
      return;
    }
    var fetch =
        new Fetch(clientId, IpAddresses.subscriber(requireNonNull(Origin.current().address())));
    begin(fetch);
    try {
      update(fetch, stored.isPresent());
    } finally {
      end(fetch);
    }
  }

  private synchronized void begin(Fetch fetch) {
    if (underWay.size() >= MOST_AT_ONCE
        || underWay.stream().filter(other -> other.caller().equals(fetch.caller())).count()
            >= MOST_FOR_A_CALLER) {
      throw Problem.unavailable(
          "Too many metadata documents are being fetched. Try again shortly.");
    }
    underWay.add(fetch);
  }

  private synchronized void end(Fetch fetch) {
    underWay.remove(fetch);
  }

  private void update(Fetch fetch, boolean known) {
    String clientId = fetch.clientId();
    URI address = MetadataDocument.address(clientId);
    // The client's id is the audience of its ID tokens.
    if (Urls.origin(address).equals(issuer.origin()) || apis.at(clientId).isPresent()) {
      throw new Problem(
          400, "invalid_client", "The client_id cannot be an address of Lintel or of an API.");
    }
    String caller = "documents for " + fetch.caller();
    limits
        .count(caller, perHour, Duration.ofHours(1))
        .enforce(
            "One IP address may have "
                + perHour
                + " new, changed or faulty metadata documents fetched an hour.");
    // Made-up addresses at a host must not use up the fetches of a client that is known there.
    limits
        .count(
            "documents at " + (known ? clientId : address.getHost().toLowerCase(Locale.ROOT)),
            FETCHES_A_MINUTE,
            Duration.ofMinutes(1))
        .enforce(
            "Too many metadata documents were fetched from " + address.getHost() + " just now.");
    try {
      MetadataDocument document = MetadataDocument.read(clientId, fetch(clientId));
      if (!registrations.follow(
          clientId, before -> metadata.readDocument(document.metadata(), before))) {
        limits.takeBack(caller);
      }
      // Another node may have stored it a moment ago.
      changes.poll();
      freshUntil.put(clientId, clock.instant().plus(document.lifetime()));
    } catch (Problem problem) {
      throw problem.status() == 400 ? unusable(clientId, problem.detail()) : problem;
    }
  }

  private Outbound.Answer fetch(String clientId) {

    try {
      return outbound.get(outbound.destinations(true), clientId, MetadataDocument.MAX_BYTES);
    } catch (Unanswered e) {
      throw Metadata.invalid(e.reason() + ".");
    }
  }

  private static Problem unusable(String clientId, String cause) {
    return new Problem(
        400,
        "invalid_client",
        "The metadata document at " + Parameters.excerpt(clientId) + " cannot be used. " + cause);
  }
}
