package dev.lintel.directory.members;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Anonymised;
import dev.lintel.directory.users.DeletingAccount;
import dev.lintel.directory.users.Renamed;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/**
 * What follows for memberships from a person's own acts: leaving, a new name, deletion and erasure.
 */
@Service
public final class OwnMemberships {
  private final Memberships memberships;
  private final Members members;
  private final MemberRows rows;
  private final Tenants tenants;
  private final Database database;

  OwnMemberships(
      Memberships memberships,
      Members members,
      MemberRows rows,
      Tenants tenants,
      Database database) {
    this.memberships = memberships;
    this.members = members;
    this.rows = rows;
    this.tenants = tenants;
    this.database = database;
  }

  /**
   * The tenant with this slug or id, if the person is its own member and their sign-in may see it.
   */
  public Optional<Tenant> joined(UUID userId, String name, Confinement confinement) {
    return tenants
        .load(name)
        .filter(tenant -> confinement.covers(tenant.slug()))
        .filter(tenant -> members.find(tenant.id(), userId).filter(Member::hasJoined).isPresent());
  }

  public void leave(UUID userId, Tenant tenant) {
    members.change(
        Authority.full(tenant.id(), Actor.user(userId)),
        userId,
        member -> member.with(Member.CANCELLED));
  }

  /** The names of the tenants that have other members, and would be left without an owner. */
  public List<String> orphanedWithout(UUID userId) {
    // The tenants are locked in the order of their ids until the transaction ends, so that two
    // owners cannot both leave in the belief that the other stays.
    return memberships.tenantsOf(userId).stream()
        .filter(tenantId -> database.changeTenant(tenantId, () -> needsAsOwner(tenantId, userId)))
        .map(tenants::get)
        .filter(tenant -> !tenant.isDeleted())
        .map(Tenant::name)
        .toList();
  }

  @EventListener
  void on(DeletingAccount event) {
    List<String> orphaned = orphanedWithout(event.userId());
    if (!orphaned.isEmpty()) {
      throw Problem.conflict(
          "last_owner",
          "These tenants need another owner first: " + String.join(", ", orphaned) + ".");
    }
    forEach(
        event.userId(),
        (tenantId, member) -> {
          // Without its address, which is free for another person now.
          MemberLabel names =
              new MemberLabel(null, member.label().givenName(), member.label().familyName());
          members.write(
              tenantId,
              member,
              member
                  .as(member.userId(), names)
                  .with(Member.CANCELLED)
                  .with(MemberAccess.of(member.access().roles())),
              event.actor());
        });
  }

  /** A tenant that the person has left learns nothing new. */
  @EventListener
  void on(Renamed event) {
    forEach(
        event.account().id(),
        (tenantId, member) -> {
          if (member.hasJoined()) {
            rows.relabel(tenantId, member.userId(), MemberLabel.of(event.account().person()));
          }
        });
  }

  @EventListener
  void on(Anonymised event) {
    forEach(
        event.userId(),
        (tenantId, member) -> rows.relabel(tenantId, member.userId(), MemberLabel.NONE));
  }

  private void forEach(UUID userId, BiConsumer<UUID, Member> action) {
    for (UUID tenantId : memberships.tenantsOf(userId)) {
      database.changeTenant(
          tenantId,
          () -> {
            rows.find(tenantId, userId).ifPresent(member -> action.accept(tenantId, member));
            return tenantId;
          });
    }
  }

  private boolean needsAsOwner(UUID tenantId, UUID userId) {
    return rows.find(tenantId, userId).filter(Members::isOwner).isPresent()
        && !rows.hasOwnerBesides(tenantId, userId)
        && database.exists(
            "select from memberships where tenant_id = ? and user_id <> ? and status in ('active', 'suspended') limit 1",
            tenantId,
            userId);
  }
}
