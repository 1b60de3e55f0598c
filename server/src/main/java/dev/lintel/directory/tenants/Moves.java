package dev.lintel.directory.tenants;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/**
 * Moves a tenant under another parent once the owners of all sides have agreed, each with their own
 * token.
 */
@Service
final class Moves {
  private static final Duration AGREEMENT_HOLDS = Duration.ofDays(7);

  /**
   * The move is done once {@code awaiting} is empty. It names the sides and not their tenants,
   * since a tenant's parent is not public.
   */
  record Progress(String tenant, @Nullable String parent, List<String> awaiting) {}

  private final Tenants tenants;
  private final TenantAuthorities authorities;
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Moves(
      Tenants tenants, TenantAuthorities authorities, Database database, Audit audit, Clock clock) {
    this.tenants = tenants;
    this.authorities = authorities;
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  /** Agrees for every side that the caller owns. A null parent makes the tenant a root. */
  Progress agree(Authority by, Caller caller, String moving, @Nullable String parent) {
    by.requireOwner("agree to a move");
    return tenants.exclusively(
        () -> {
          Tenant tenant = active(moving);
          Tenant target = parent == null ? null : active(parent);
          List<Tenant> parties = parties(tenant, target);
          if (parties.stream().noneMatch(party -> party.id().equals(by.tenantId()))) {
            throw Problem.notFound("move that concerns this tenant");
          }
          String slug = target == null ? null : target.slug();
          parties.stream()
              .filter(party -> owns(caller, party))
              .forEach(party -> record(tenant, slug, party, by.actor()));
          List<UUID> agreed =
              database.list(
                  "select agreed_for from tenant_moves where moving_id = ? and parent = ? and expires_at > ?",
                  row -> row.id("agreed_for"),
                  tenant.id(),
                  requireNonNullElse(slug, ""),
                  clock.instant());
          List<String> awaiting =
              parties.stream()
                  .filter(party -> !agreed.contains(party.id()))
                  .map(
                      party ->
                          party.equals(tenant)
                              ? "tenant"
                              : party.equals(target) ? "new_parent" : "old_parent")
                  .toList();
          if (awaiting.isEmpty()) {
            tenants.save(tenant.entry().under(slug), by.actor());
          }
          return new Progress(tenant.slug(), slug, awaiting);
        });
  }

  /** Takes back whatever was agreed for this tenant. */
  void withdraw(Authority by) {
    by.requireOwner("withdraw from a move");
    tenants.exclusively(
        () -> {
          int withdrawn =
              database.update("delete from tenant_moves where agreed_for = ?", by.tenantId());
          if (withdrawn > 0) {
            audit.record(
                Event.of("tenant.move_withdrawn", by.actor(), "tenant", by.tenantId())
                    .in(by.tenantId()));
          }
          return withdrawn;
        });
  }

  /** The tenant, the parent that it leaves and the one that it joins. */
  List<Tenant> parties(Tenant tenant, @Nullable Tenant target) {
    return Stream.of(
            Optional.of(tenant),
            Optional.ofNullable(tenant.parent()).flatMap(tenants::load),
            Optional.ofNullable(target))
        .flatMap(Optional::stream)
        .distinct()
        .toList();
  }

  boolean owns(Caller caller, Tenant tenant) {
    return authorities
        .in(tenant, caller)
        .filter(authority -> authority.rank() == Rank.OWNER)
        .isPresent();
  }

  @Bean
  static Expiring expiringMoves() {
    return new Expiring(List.of("tenant_moves"));
  }

  private void record(Tenant tenant, @Nullable String parent, Tenant party, Actor actor) {
    database
        .insert("tenant_moves")
        .set("moving_id", tenant.id())
        .set("parent", requireNonNullElse(parent, ""))
        .set("agreed_for", party.id())
        .set("expires_at", clock.instant().plus(AGREEMENT_HOLDS))
        .orUpdate("moving_id, parent, agreed_for")
        .run();
    audit.record(
        Event.of("tenant.move_agreed", actor, "tenant", tenant.id())
            .in(party.id())
            .with("parent", parent));
  }

  private Tenant active(String name) {
    return tenants
        .load(name)
        .filter(Tenant::isActive)
        .orElseThrow(() -> Problem.notFound("tenant"));
  }
}
