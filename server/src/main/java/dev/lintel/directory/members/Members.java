package dev.lintel.directory.members;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Names;
import java.time.Clock;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Every change of a membership comes through here, under its tenant's lock and its rules. */
@Service
public final class Members {
  /** {@code before} is null for a new one. */
  public record Change(@Nullable Member before, Member after) {
    /** Whether it offers a membership, or offers one to another address or with other roles. */
    boolean isOffer() {
      return after.is(Member.PENDING)
          && (before == null
              || before.is(Member.CANCELLED)
              || !before.label().emailKey().equals(after.label().emailKey())
              || !before.access().allRoles().equals(after.access().allRoles()));
    }

    boolean givesRank() {
      return isOffer()
          || (!after.is(Member.CANCELLED)
              && (before == null || !before.rank().isAtLeast(after.rank())));
    }
  }

  private final MemberRows rows;
  private final Tenants tenants;
  private final AccessModels accessModels;
  private final Database database;
  private final Audit audit;
  private final ApplicationEventPublisher events;
  private final Clock clock;

  Members(
      MemberRows rows,
      Tenants tenants,
      AccessModels accessModels,
      Database database,
      Audit audit,
      ApplicationEventPublisher events,
      Clock clock) {
    this.rows = rows;
    this.tenants = tenants;
    this.accessModels = accessModels;
    this.database = database;
    this.audit = audit;
    this.events = events;
    this.clock = clock;
  }

  public Optional<Member> find(UUID tenantId, UUID userId) {
    return database.inTenant(tenantId, () -> rows.find(tenantId, userId));
  }

  public Map<UUID, Member> withIds(UUID tenantId, Collection<UUID> userIds) {
    return database.inTenant(tenantId, () -> rows.withIds(tenantId, userIds)).stream()
        .collect(Collectors.toMap(Member::userId, member -> member));
  }

  /**
   * For each of these {@linkplain MemberLabel#emailKey addresses} that has memberships, the one
   * that counts.
   */
  public Map<String, Member> withAddresses(UUID tenantId, Collection<String> emailKeys) {
    Map<String, List<Member>> byAddress =
        database.inTenant(tenantId, () -> rows.withAddresses(tenantId, emailKeys)).stream()
            .collect(Collectors.groupingBy(member -> Names.canonical(member.label().emailKey())));
    Map<String, Member> found = new HashMap<>();
    for (String key : emailKeys) {
      closest(byAddress.getOrDefault(Names.canonical(key), List.of()).stream(), key)
          .ifPresent(member -> found.put(key, member));
    }
    return found;
  }

  /**
   * The first release allowed one member for each spelling of an address. This prefers one that is
   * not cancelled, and then the exact spelling.
   */
  private static Optional<Member> closest(Stream<Member> members, String emailKey) {
    return members.min(
        Comparator.comparing((Member member) -> member.is(Member.CANCELLED))
            .thenComparing(member -> !member.label().emailKey().equals(emailKey)));
  }

  public Optional<Member> withAddress(UUID tenantId, String email) {
    return withAddresses(tenantId, List.of(Names.key(email))).values().stream().findFirst();
  }

  /** How many more members the tenant's limit allows. Pending and suspended ones count too. */
  public int vacancies(UUID tenantId) {
    Integer limit = tenants.get(tenantId).details().memberLimit();
    return limit == null
        ? Integer.MAX_VALUE
        : limit - database.inTenant(tenantId, () -> rows.countNotCancelled(tenantId));
  }

  public Member change(Authority by, UUID userId, UnaryOperator<Member> edit) {
    return database.changeTenant(
        by.tenantId(),
        () -> {
          Member before =
              rows.find(by.tenantId(), userId).orElseThrow(() -> Problem.notFound("member"));
          return save(by, before, edit.apply(before));
        });
  }

  /**
   * Gives an account a membership without asking: its own, one that was pending for its address, or
   * a new one. The account must be locked, so that its names do not change meanwhile.
   */
  public Member admit(Authority by, Account account, UnaryOperator<Member> edit) {
    by.requirePlatform("add someone who has not accepted");
    return database.changeTenant(
        by.tenantId(),
        () -> {
          MemberLabel label = MemberLabel.of(account.person());
          Optional<Member> own = rows.find(by.tenantId(), account.id());
          Member before =
              own.filter(Member::hasJoined)
                  .or(
                      () ->
                          closest(
                              rows.withAddresses(by.tenantId(), List.of(label.emailKey())).stream()
                                  .filter(member -> member.is(Member.PENDING)),
                              label.emailKey()))
                  .or(() -> own)
                  .orElse(null);
          if (own.isPresent() && !own.get().equals(before)) {
            rows.delete(by.tenantId(), List.of(account.id()));
            audit.record(
                Event.deleted(by.actor(), "membership", account.id(), own.get()).in(by.tenantId()));
          }
          Member start =
              before == null
                  ? Member.pending(
                      label, MemberAccess.of(MemberAccess.DEFAULT_ROLES), clock.instant())
                  : before;
          return save(by, before, edit.apply(start.as(account.id(), label)));
        });
  }

  /**
   * Makes an account that has not joined an active member, and leaves what is pending for its
   * address as it is. Account and tenant must be locked.
   */
  public Member admitBesidePending(Authority by, Account account, MemberAccess access) {
    by.requirePlatform("add someone who has not accepted");
    MemberLabel label = MemberLabel.of(account.person());
    Member own = rows.find(by.tenantId(), account.id()).orElse(null);
    if (own != null && own.is(Member.PENDING)) {
      save(by, own, own.as(UUID.randomUUID(), own.label()));
      own = null;
    }
    return save(
        by,
        own,
        new Member(
            account.id(),
            label,
            Member.ACTIVE,
            access,
            own == null ? clock.instant() : own.createdAt()));
  }

  /**
   * Gives a member what a pending membership offers too, and deletes that. Under the tenant's lock.
   */
  public void merge(Authority by, Member pending, Member into) {
    save(by, into, into.with(into.access().plus(pending.access())));
    rows.moveAssignments(by.tenantId(), pending.userId(), into.userId());
    deletePending(by, List.of(pending));
  }

  /** Leaves no cancelled membership behind. Under the tenant's lock. */
  public void deletePending(Authority by, List<Member> pending) {
    rows.delete(by.tenantId(), pending.stream().map(Member::userId).toList());
    audit.recordAll(
        pending.stream()
            .map(
                member ->
                    Event.deleted(by.actor(), "membership", member.userId(), member)
                        .in(by.tenantId()))
            .toList());
  }

  /** Must run in {@link Database#changeTenant}, where {@code before} was read. */
  public Member save(Authority by, @Nullable Member before, Member wanted) {
    Member after =
        wanted.is(Member.CANCELLED)
            ? wanted.with(MemberAccess.of(wanted.access().roles()))
            : wanted;
    checkRanks(by, before, after);
    if (before != null && Json.tree(before).equals(Json.tree(after))) {
      return after;
    }
    if (!after.is(Member.CANCELLED)) {
      accessModels.requireRoles(by.tenantId(), after.access().allRoles());
      if ((before == null || before.is(Member.CANCELLED)) && vacancies(by.tenantId()) <= 0) {
        throw full();
      }
    }
    after.access().requireFew();
    if (new Change(before, after).givesRank()) {
      events.publishEvent(new GivingRank(by, after.rank()));
    }
    // Whoever applies a manifest can always name an owner again, and may be doing so further down.
    if (before != null
        && isOwner(before)
        && !isOwner(after)
        && !by.actor().equals(Actor.MANIFEST)
        && !rows.hasOwnerBesides(by.tenantId(), before.userId())) {
      throw Problem.conflict(
          "last_owner", "This is the tenant's last owner. Make someone else an owner first.");
    }
    write(by.tenantId(), before, after, by.actor());
    return after;
  }

  /**
   * Saves many members that are and stay pending, and keep their profiles. The caller has checked
   * the member limit, and that the actor may still give these ranks.
   */
  public void savePending(Authority by, List<Change> changes) {
    changes.forEach(change -> checkRanks(by, change.before(), change.after()));
    accessModels.requireRoles(
        by.tenantId(),
        changes.stream()
            .flatMap(change -> change.after().access().roles().stream())
            .collect(Collectors.toSet()));
    rows.write(by.tenantId(), changes, by.actor());
    audit.recordAll(
        changes.stream()
            .map(change -> saved(by.tenantId(), change.before(), change.after(), by.actor()))
            .toList());
  }

  /** No one gives a rank above their own, and only an owner changes an owner. */
  public static void checkRanks(Authority by, @Nullable Member before, Member after) {
    if (before != null && !before.is(Member.CANCELLED) && before.rank() == Rank.OWNER) {
      by.requireOwner("change an owner");
    }
    if (!after.is(Member.CANCELLED) && !by.rank().isAtLeast(after.rank())) {
      throw Problem.forbidden("No one may give a rank above their own.");
    }
  }

  public static Problem full() {
    return Problem.conflict(
        "member_limit", "The tenant has as many members as it may, pending ones included.");
  }

  static boolean isOwner(Member member) {
    return member.is(Member.ACTIVE) && member.access().roles().contains("owner");
  }

  /** Stores and records a change without the checks of {@link #save}. */
  void write(UUID tenantId, @Nullable Member before, Member after, Actor actor) {
    if (before != null && !before.userId().equals(after.userId())) {
      rows.rename(tenantId, before.userId(), after.userId());
    }
    rows.write(tenantId, List.of(new Change(before, after)), actor);
    if (!after
        .access()
        .profiles()
        .equals(before == null ? List.of() : before.access().profiles())) {
      rows.writeProfiles(tenantId, after);
    }
    if (before != null && after.is(Member.PENDING) && !before.userId().equals(after.userId())) {
      // Two records, since the old address and the new one may be two people's.
      audit.record(Event.deleted(actor, "membership", before.userId(), before).in(tenantId));
      audit.record(saved(tenantId, null, after, actor).with("former_id", before.userId()));
    } else {
      audit.record(saved(tenantId, before, after, actor));
    }
    if (after.is(Member.ACTIVE) && (before == null || !before.is(Member.ACTIVE))) {
      audit.record(
          Event.of("membership.activated", actor, "membership", after.userId())
              .in(tenantId)
              .with("roles", after.access().roles()));
    }
    if (before != null && !before.is(after.status())) {
      events.publishEvent(new MemberChanged(tenantId, before, after, actor));
    }
    if (before != null && before.is(Member.ACTIVE) && before.rank().isAtLeast(Rank.ADMIN)) {
      events.publishEvent(new AdminChanged(tenantId));
    }
  }

  private static Event saved(UUID tenantId, @Nullable Member before, Member after, Actor actor) {
    return Event.saved(actor, "membership", after.userId(), before, after).in(tenantId);
  }
}
