package dev.lintel.provisioning.invitations;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.apikeys.ApiKeyRevoked;
import dev.lintel.directory.members.AdminChanged;
import dev.lintel.directory.members.Inviter;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.PendingMembers;
import dev.lintel.directory.tenants.Tenants;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/**
 * Revokes the invitations that their inviter could no longer make, and removes people whom such an
 * inviter imported. {@link Offers} refuses them even before that. Revoking makes the refusal final,
 * and stops them counting against the member limit.
 */
@Service
public final class VoidInvitations {
  private static final int CHUNK = 500;
  private static final int TENANTS_A_RUN = 100;
  private static final UUID FIRST = new UUID(0, 0);

  private final Inviters inviters;
  private final InvitationRows rows;
  private final Members members;
  private final Tenants tenants;
  private final PendingMembers pending;
  private final Database database;

  VoidInvitations(
      Inviters inviters,
      InvitationRows rows,
      Members members,
      Tenants tenants,
      PendingMembers pending,
      Database database) {
    this.inviters = inviters;
    this.rows = rows;
    this.members = members;
    this.tenants = tenants;
    this.pending = pending;
    this.database = database;
  }

  public void revokeAll(UUID tenantId) {
    boolean more;
    do {
      more = revokeSome(tenantId);
    } while (more);
  }

  /** Revokes only as many as a request can wait for. Returns whether there were any. */
  boolean revokeSome(UUID tenantId) {
    // Check without the tenant's lock first, since usually there is nothing to revoke.
    return !withoutRight(tenantId).isEmpty()
        && database.changeTenant(
            tenantId,
            () -> {
              List<Member> found = pending.invitedBy(tenantId, withoutRight(tenantId), CHUNK);
              revoke(tenantId, found);
              return !found.isEmpty();
            });
  }

  /** Under the tenant's lock, so that nothing new is built on a void one. */
  void revokeIfVoid(UUID tenantId, Member member) {
    if (member.is(Member.PENDING)
        && !inviters.couldStillInvite(tenantId, member.userId())
        && tenants.get(tenantId).isActive()) {
      revoke(tenantId, List.of(member));
    }
  }

  @EventListener
  void on(ApiKeyRevoked event) {
    revokeSome(event.tenantId());
  }

  @EventListener
  void on(AdminChanged event) {
    revokeSome(event.tenantId());
  }

  /**
   * Visits the tenants in turn, to find inviters whose rights have expired or were ended outside
   * the tenant.
   */
  @Bean
  Job voidInvitationsJob() {
    AtomicReference<UUID> last = new AtomicReference<>(FIRST);
    return new Job(
        "void invitations",
        Duration.ofSeconds(10),
        () -> {
          List<UUID> next = pending.tenantsAfter(last.getAndSet(FIRST), TENANTS_A_RUN);
          if (next.size() == TENANTS_A_RUN) {
            last.set(next.get(TENANTS_A_RUN - 1));
          }
          next.forEach(this::revokeAll);
        });
  }

  /**
   * No one has a rank in a suspended tenant, but its invitations are kept until it is active again.
   */
  private List<Inviter> withoutRight(UUID tenantId) {
    List<Inviter> found =
        pending.inviters(tenantId).stream()
            .filter(inviter -> !inviters.couldInvite(inviter, tenantId))
            .toList();
    return found.isEmpty() || tenants.get(tenantId).isActive() ? found : List.of();
  }

  /** Those who were only imported are not cancelled, or no import could bring them again. */
  private void revoke(UUID tenantId, List<Member> found) {
    Authority by = Authority.full(tenantId, Actor.SYSTEM);
    Set<UUID> invited = rows.invitedAmong(tenantId, found.stream().map(Member::userId).toList());
    found.stream()
        .filter(member -> invited.contains(member.userId()))
        .forEach(member -> members.save(by, member, member.with(Member.CANCELLED)));
    members.deletePending(
        by, found.stream().filter(member -> !invited.contains(member.userId())).toList());
  }
}
