package dev.lintel.federation.gematik;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.keys.FederationKey;
import dev.lintel.keys.FederationRing;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/**
 * Stores each entry's three keys sealed, and makes and destroys them as {@link FederationRing}
 * says.
 */
@Service
public final class FederationKeys {
  private static final Logger LOG = LoggerFactory.getLogger(FederationKeys.class);

  private final Providers providers;
  private final Database database;
  private final Audit audit;
  private final Clock clock;
  private final Sealer sealer;

  FederationKeys(Providers providers, Database database, Audit audit, Clock clock, RootKey root) {
    this.providers = providers;
    this.database = database;
    this.audit = audit;
    this.clock = clock;
    this.sealer = root.sealer("federation keys");
  }

  /** Never cached: a key that one node has just published must decrypt on all. */
  FederationRing of(Provider provider) {
    FederationRing ring = load(provider);
    return Stream.of(FederationKey.Purpose.values()).noneMatch(ring::needsNew)
        ? ring
        : upkeep(provider);
  }

  @Bean
  Job federationKeyJob() {
    return new Job(
        "federation keys",
        Duration.ofHours(1),
        () ->
            providers.active().stream()
                .filter(provider -> provider.federation() != null)
                .forEach(this::upkeep));
  }

  /**
   * Publishes the next keys ahead of the schedule, unless they are published already. With {@code
   * now}, it destroys all keys for these purposes, and their new ones are used at once.
   */
  public FederationRing rotate(
      Provider provider, Set<FederationKey.Purpose> purposes, boolean now, Actor actor) {
    return database.transaction(
        () -> {
          FederationRing before = upkeep(provider);
          for (FederationKey.Purpose purpose : purposes) {
            if (now) {
              before.published(purpose).forEach(key -> destroy(provider, key, actor));
            }
            if (now || before.next(purpose).isEmpty()) {
              create(provider, purpose, actor);
            }
          }
          return load(provider);
        });
  }

  /** Holds the entry's lock until the transaction ends. */
  private FederationRing upkeep(Provider provider) {
    return database.transaction(
        () -> {
          database.lock("federation keys of " + provider.key());
          FederationRing before = load(provider);
          Stream.of(FederationKey.Purpose.values())
              .filter(before::needsNew)
              .forEach(purpose -> create(provider, purpose, Actor.SYSTEM));
          if (before.needsNew(FederationKey.Purpose.STATEMENT) && !before.keys().isEmpty()) {
            LOG.warn(
                "The provider {} will sign its entity statement with a new key in 30 days. Give gematik the output of \"lintel gesundheitsid {}\".",
                provider.key(),
                provider.key());
          }
          FederationRing ring = load(provider);
          ring.keys().stream()
              .filter(key -> !ring.published(key.purpose()).contains(key))
              .forEach(key -> destroy(provider, key, Actor.SYSTEM));
          return ring;
        });
  }

  private void create(Provider provider, FederationKey.Purpose purpose, Actor actor) {
    FederationKey key =
        FederationKey.generate(
            purpose, requireNonNull(provider.federation()).clientName(), clock.instant());
    database
        .insert("federation_keys")
        .set("kid", key.kid())
        .set("provider", provider.key())
        .set("purpose", purpose.name())
        .set("jwk", key.seal(sealer))
        .set("created_at", key.createdAt())
        .run();
    record("federation_key.published", provider, key, actor);
  }

  private void destroy(Provider provider, FederationKey key, Actor actor) {
    database.update("delete from federation_keys where kid = ?", key.kid());
    record("federation_key.destroyed", provider, key, actor);
  }

  private void record(String action, Provider provider, FederationKey key, Actor actor) {
    audit.record(
        Event.of(action, actor, "federation_key", key.kid())
            .with("provider", provider.key())
            .with("purpose", key.purpose()));
  }

  private FederationRing load(Provider provider) {
    return new FederationRing(
        database.list(
            "select * from federation_keys where provider = ?",
            row ->
                FederationKey.open(
                    FederationKey.Purpose.valueOf(row.text("purpose")),
                    row.text("kid"),
                    row.bytes("jwk"),
                    row.time("created_at"),
                    sealer),
            provider.key()),
        clock.instant());
  }
}
