package dev.lintel.provisioning.invitations;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Person;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The invited person's side: what is open to them, and their answer. */
@Service
public final class Offers {
  private static final int MOST_OFFERS = 20;

  /**
   * A membership that is, or was, offered.
   *
   * @param clientId the app to land in
   */
  public record Offer(Tenant tenant, Member member, @Nullable String clientId) {
    public boolean isOpen() {
      return member.is(Member.PENDING);
    }

    public String address() {
      return member.label().emailKey();
    }
  }

  private final InvitationRows rows;
  private final Members members;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Inviters inviters;
  private final Database database;
  private final Clock clock;

  Offers(
      InvitationRows rows,
      Members members,
      Accounts accounts,
      Tenants tenants,
      Inviters inviters,
      Database database,
      Clock clock) {
    this.rows = rows;
    this.members = members;
    this.accounts = accounts;
    this.tenants = tenants;
    this.inviters = inviters;
    this.database = database;
    this.clock = clock;
  }

  /** What a link stands for: an open offer, or one that it has been used to accept. */
  public Optional<Offer> withToken(String token) {
    return rows.withToken(token)
        .flatMap(
            found -> {
              Invitation invitation = found.getValue();
              Tenant tenant = tenants.get(found.getKey());
              return members
                  .find(tenant.id(), invitation.userId())
                  .filter(
                      member ->
                          tenant.isActive()
                              && (invitation.is(Invitation.OPEN)
                                  ? member.is(Member.PENDING)
                                      && inviters.couldStillInvite(tenant.id(), member.userId())
                                  : invitation.is(Invitation.ACCEPTED) && member.is(Member.ACTIVE)))
                  .map(member -> new Offer(tenant, member, invitation.clientId()));
            });
  }

  /**
   * Those to the account's address, if that is proved, that it can accept. With a slug, that
   * tenant's alone.
   */
  public List<Offer> to(Account account, @Nullable String slug) {
    String email = account.person().email();
    return email == null || !account.person().emailVerified()
        ? List.of()
        : open(email, slug, account.id()).stream()
            .filter(offer -> !hasJoined(offer, account))
            .toList();
  }

  /**
   * Whether anyone wants this address as a member. It takes one query either way, so a void offer
   * counts until it is revoked.
   */
  public boolean exist(String email) {
    return !pending(email, null, null).isEmpty();
  }

  /**
   * Whether the account has joined, and has nothing left to accept. An active member, who came with
   * an access code for example, can still accept what an open offer adds.
   */
  public boolean hasJoined(Offer offer, Account account) {
    return members
        .find(offer.tenant().id(), account.id())
        .filter(
            member -> member.is(Member.SUSPENDED) || (member.is(Member.ACTIVE) && !offer.isOpen()))
        .isPresent();
  }

  /**
   * For the holder of a link, which proves the address.
   *
   * <p>An account without an address can accept too, and does not get this one by that.
   *
   * @return false if the link is over, or the account has another address or is suspended there
   */
  public boolean accept(String token, UUID userId) {
    return accept(
        userId,
        account ->
            withToken(token)
                .filter(
                    offer ->
                        offer.isOpen()
                            && (account.person().email() == null
                                || account.person().hasEmail(offer.address()))
                            && !hasJoined(offer, account)));
  }

  /** For someone who has proved the address in another way. */
  public boolean acceptFrom(String slug, UUID userId) {
    return accept(userId, account -> to(account, slug).stream().findFirst());
  }

  public boolean decline(String token) {
    return decline(() -> withToken(token).filter(Offer::isOpen));
  }

  public boolean declineFrom(String slug, Account account) {
    Supplier<Optional<Offer>> find = () -> to(account, slug).stream().findFirst();
    Optional<UUID> unmailed =
        find.get()
            .filter(
                offer ->
                    database
                        .inTenant(
                            offer.tenant().id(),
                            () -> rows.ofMember(offer.tenant().id(), offer.member().userId()))
                        .isEmpty())
            .map(offer -> offer.tenant().id());
    unmailed.ifPresent(
        tenantId ->
            database.update(
                "insert into dismissed_offers values (?, ?) on conflict do nothing",
                account.id(),
                tenantId));
    return unmailed.isPresent() || decline(find);
  }

  private boolean accept(UUID userId, Function<Account, Optional<Offer>> find) {
    return database.transaction(
        () -> {
          Account account = accounts.lock(userId).orElseThrow();
          return account.isActive(clock.instant())
              && answer(
                  () -> find.apply(account),
                  Invitation.ACCEPTED,
                  Actor.user(userId),
                  (by, offer) -> {
                    if (account.person().email() != null && !account.person().emailVerified()) {
                      accounts.update(
                          userId, person -> person.withProved(offer.address()), by.actor());
                    }
                    join(by, account, offer.member());
                  });
        });
  }

  private void join(Authority by, Account account, Member offered) {
    Member own = members.find(by.tenantId(), account.id()).filter(Member::hasJoined).orElse(null);
    if (own == null) {
      // The membership keeps the address that the tenant knows, if the account has none.
      Person person =
          account.person().email() == null
              ? account.person().withProved(offered.label().emailKey())
              : account.person();
      members.admit(
          by,
          new Account(
              account.id(), person, account.status(), account.validUntil(), account.updatedAt()),
          member -> member.with(Member.ACTIVE));
    } else {
      rows.move(by.tenantId(), offered.userId(), own.userId());
      members.merge(by, offered, own);
    }
  }

  /** The tenant does not learn who it was, nor whether they have an account. */
  private boolean decline(Supplier<Optional<Offer>> find) {
    return Origin.withheld(
        () ->
            answer(
                find,
                Invitation.DECLINED,
                Actor.ANONYMOUS,
                (by, offer) ->
                    members.save(by, offer.member(), offer.member().with(Member.CANCELLED))));
  }

  /**
   * Finds the offer twice: first to learn which tenant to lock, and again under that lock. So only
   * one of several parallel answers counts.
   */
  private boolean answer(
      Supplier<Optional<Offer>> find,
      String status,
      Actor actor,
      BiConsumer<Authority, Offer> change) {
    return find.get()
        .map(first -> first.tenant().id())
        .filter(
            tenantId ->
                database.changeTenant(
                    tenantId,
                    () -> {
                      Optional<Offer> offer = find.get();
                      offer.ifPresent(
                          open -> {
                            rows.ofMember(tenantId, open.member().userId())
                                .ifPresent(
                                    invitation -> rows.settle(tenantId, invitation, status, actor));
                            change.accept(Authority.full(tenantId, actor), open);
                          });
                      return offer.isPresent();
                    }))
        .isPresent();
  }

  private List<Offer> open(String email, @Nullable String slug, UUID userId) {
    return pending(email, slug, userId).stream()
        .filter(found -> inviters.couldStillInvite(found.tenant().id(), found.userId()))
        .flatMap(
            found ->
                members
                    .find(found.tenant().id(), found.userId())
                    .map(member -> new Offer(found.tenant(), member, found.clientId()))
                    .stream())
        .toList();
  }

  private record Pending(Tenant tenant, UUID userId, @Nullable String clientId) {}

  /** An imported member has no invitation, and is offered all the same. */
  private List<Pending> pending(String email, @Nullable String slug, @Nullable UUID userId) {
    return database.acrossTenants(
        () ->
            database.list(
                """
        select t.*, m.user_id, i.client_id from memberships m
        join tenants t on t.id = m.tenant_id and t.status = 'active' and t.slug = coalesce(?, t.slug)
        left join invitations i on i.tenant_id = m.tenant_id and i.user_id = m.user_id
        where m.email_key = any(?) and m.status = 'pending' and coalesce(i.status = 'open' and i.valid_until > ?,
          not exists (select from dismissed_offers d where d.user_id = ? and d.offered_by = t.id))
        order by m.created_at desc, t.slug limit ?
        """,
                row ->
                    new Pending(
                        Tenants.tenant(row), row.id("user_id"), row.optionalText("client_id")),
                slug,
                Names.spellings(email),
                clock.instant(),
                userId,
                MOST_OFFERS));
  }
}
