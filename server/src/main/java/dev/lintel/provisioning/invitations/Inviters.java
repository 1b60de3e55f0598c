package dev.lintel.provisioning.invitations;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Authorities;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.apikeys.ApiKey;
import dev.lintel.directory.apikeys.ApiKeys;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.members.GivingRank;
import dev.lintel.directory.members.Inviter;
import dev.lintel.directory.members.PendingMembers;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Accounts;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/**
 * What a person, a machine or an API key could offer in a tenant now, long after its request. It
 * reads no cache, since a stale answer would revoke an invitation for good.
 */
@Service
public final class Inviters {
  private static final String ADMIN_SCOPE = "lintel:admin";
  private static final String LOST = "Whoever sent this no longer has the right to.";

  /**
   * How far someone may go.
   *
   * @param highest {@code NONE} for someone who cannot invite at all
   * @param refusal why they may go no further
   */
  public record Right(Rank highest, boolean platform, String refusal) {
    private static final Right NONE = new Right(Rank.NONE, false, LOST);
    private static final Right FULL = new Right(Rank.OWNER, true, LOST);

    private static Right of(Rank held) {
      return held.isAtLeast(Rank.ADMIN) ? new Right(held, false, LOST) : NONE;
    }

    boolean covers(Rank offered) {
      return highest != Rank.NONE && highest.isAtLeast(offered);
    }

    public void require(Rank offered) {
      if (!covers(offered)) {
        throw Problem.forbidden(refusal);
      }
    }
  }

  private final PendingMembers pending;
  private final Accounts accounts;
  private final Clients clients;
  private final ApiKeys keys;
  private final Tenants tenants;
  private final Authorities authorities;
  private final Database database;
  private final Clock clock;

  Inviters(
      PendingMembers pending,
      Accounts accounts,
      Clients clients,
      ApiKeys keys,
      Tenants tenants,
      Authorities authorities,
      Database database,
      Clock clock) {
    this.pending = pending;
    this.accounts = accounts;
    this.clients = clients;
    this.keys = keys;
    this.tenants = tenants;
    this.authorities = authorities;
    this.database = database;
    this.clock = clock;
  }

  /** The operator and the manifest always have every right. */
  public Right rightOf(Actor actor, UUID tenantId) {
    return switch (actor.type()) {
      case Actor.USER -> ofPerson(UUID.fromString(requireNonNull(actor.id())), tenantId);
      case Actor.CLIENT -> ofMachine(actor, tenantId);
      case Actor.API_KEY ->
          keys.findInForce(UUID.fromString(requireNonNull(actor.id())))
              .map(key -> ofKey(key, tenantId))
              .orElse(Right.NONE);
      default -> Right.FULL;
    };
  }

  boolean couldInvite(Inviter inviter, UUID tenantId) {
    return rightOf(inviter.actor(), tenantId).covers(inviter.offered());
  }

  /** Whether a pending membership could be offered now. One without a known inviter can. */
  boolean couldStillInvite(UUID tenantId, UUID userId) {
    return pending
        .inviterOf(tenantId, userId)
        .map(inviter -> couldInvite(inviter, tenantId))
        .orElse(true);
  }

  /**
   * The request was checked against the API key's own rank. To make an admin, the key's creator
   * must still have that rank too.
   */
  @EventListener
  void on(GivingRank event) {
    Authority by = event.by();
    if (by.actor().type().equals(Actor.API_KEY) && event.rank().isAtLeast(Rank.ADMIN)) {
      rightOf(by.actor(), by.tenantId()).require(event.rank());
    }
  }

  private Right ofPerson(UUID userId, UUID tenantId) {
    return accounts
        .find(userId)
        .filter(account -> account.isActive(clock.instant()))
        .map(
            account ->
                "admin".equals(account.person().platformRole())
                    ? Right.FULL
                    : Right.of(Rank.highest(rolesInAnyProfile(userId, tenantId))))
        .orElse(Right.NONE);
  }

  private List<String> rolesInAnyProfile(UUID userId, UUID tenantId) {
    return database.ofPerson(
        userId,
        () ->
            database.list(
                """
                select unnest(member_roles(?, ?, key, ?)) as role
                from (select null as key union all select key from profiles where tenant_id = ? and user_id = ?) chosen
                """,
                row -> row.text("role"),
                tenantId,
                userId,
                clock.instant(),
                tenantId,
                userId));
  }

  private Right ofMachine(Actor actor, UUID tenantId) {
    Client client =
        clients
            .load(requireNonNull(actor.id()))
            .filter(listed -> listed.status().equals("active"))
            .map(Clients.Listed::client)
            .filter(found -> found.may(Client.CLIENT_CREDENTIALS))
            .filter(found -> found.scopes().contains(ADMIN_SCOPE))
            .orElse(null);
    if (client == null) {
      return Right.NONE;
    } else if ("admin".equals(client.platformRole())) {
      return Right.FULL;
    }
    return Optional.ofNullable(client.tenant())
        .flatMap(tenants::load)
        .map(home -> reaching(actor, home, client.roles(), tenantId))
        .orElse(Right.NONE);
  }

  /**
   * A key outlives its creator's rank, but then makes no admins: the creator may have kept a copy,
   * and could let themself back in.
   */
  private Right ofKey(ApiKey key, UUID tenantId) {
    Right own =
        reaching(
            Actor.apiKey(key.id()),
            tenants.get(key.tenantId()),
            key.definition().roles(),
            tenantId);
    return !own.covers(Rank.ADMIN) || rightOf(key.createdBy(), tenantId).covers(Rank.ADMIN)
        ? own
        : new Right(
            Rank.MEMBER,
            false,
            "This API key cannot give the rank admin, because its creator no longer has it. Create a new key.");
  }

  private Right reaching(Actor actor, Tenant home, List<String> roles, UUID tenantId) {
    Caller caller = new Caller(actor, Set.of(ADMIN_SCOPE), null, null, home.id(), null, roles);
    return authorities
        .in(tenantId.toString(), caller)
        .filter(authority -> home.isActive())
        .map(authority -> Right.of(authority.rank()))
        .orElse(Right.NONE);
  }
}
