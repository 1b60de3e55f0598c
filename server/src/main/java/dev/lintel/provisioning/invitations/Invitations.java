package dev.lintel.provisioning.invitations;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberAccess;
import dev.lintel.directory.members.MemberChanged;
import dev.lintel.directory.members.MemberLabel;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.tenants.OwnerNamed;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Names;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** What a tenant's admins do with invitations. */
@Service
final class Invitations {
  private static final int MOST_RESENDS = 3;
  private static final Duration RESEND_PAUSE = Duration.ofMinutes(5);

  /** Roles and profile that are not given stay as a pending member has them. */
  record Request(
      MemberLabel label,
      Optional<List<String>> roles,
      Optional<Profile> profile,
      InvitationMail.Options options) {
    static Request read(Fields fields) {
      MemberLabel label =
          new MemberLabel(
              fields.required("email", Names::storedEmail),
              name(fields, "given_name"),
              name(fields, "family_name"));
      List<String> roles = MemberAccess.readRoles(fields);
      return new Request(
          label,
          fields.has("roles") ? Optional.of(roles) : Optional.empty(),
          fields.object("profile", Profile::read),
          InvitationMail.Options.read(fields));
    }

    private static @Nullable String name(Fields fields, String key) {
      return fields.optional(key, Formats.NAME).orElse(null);
    }
  }

  /** It is not {@code sent} if the same one was open already. */
  record Outcome(Invitation invitation, boolean sent) {}

  private final InvitationRows rows;
  private final InvitationMail mail;
  private final Members members;
  private final Accounts accounts;
  private final Tenants tenants;
  private final Clients clients;
  private final VoidInvitations voided;
  private final Database database;
  private final Clock clock;

  Invitations(
      InvitationRows rows,
      InvitationMail mail,
      Members members,
      Accounts accounts,
      Tenants tenants,
      Clients clients,
      VoidInvitations voided,
      Database database,
      Clock clock) {
    this.rows = rows;
    this.mail = mail;
    this.members = members;
    this.accounts = accounts;
    this.tenants = tenants;
    this.clients = clients;
    this.voided = voided;
    this.database = database;
    this.clock = clock;
  }

  Outcome invite(Authority by, Request request) {
    requireApp(by, request.options().clientId());
    return database.changeTenant(
        by.tenantId(),
        () -> {
          members
              .withAddress(by.tenantId(), request.label().emailKey())
              .ifPresent(member -> voided.revokeIfVoid(by.tenantId(), member));
          Member before =
              members.withAddress(by.tenantId(), request.label().emailKey()).orElse(null);
          if (before != null && before.hasJoined()) {
            throw alreadyMember();
          } else if (before == null) {
            requireDeliverable(requireNonNull(request.label().email()));
          }
          Member wanted = pending(before, request);
          Invitation earlier = rows.ofMember(by.tenantId(), wanted.userId()).orElse(null);
          if (earlier != null && earlier.is(Invitation.OPEN)) {
            if (!wanted.equals(before)
                || !Objects.equals(earlier.clientId(), request.options().clientId())) {
              throw Problem.conflict(
                  "already_invited",
                  "This address has an open invitation on other terms. Change the member, or revoke it first.");
            }
            return new Outcome(earlier, false);
          }
          return new Outcome(
              mail.send(by, members.save(by, before, wanted), earlier, request.options(), 0), true);
        });
  }

  /** One that was reset or has ended is sent anew, and may be resent as often again. */
  Invitation resend(Authority by, UUID id) {
    return change(
        by,
        id,
        (invitation, member) -> {
          if (member.hasJoined()) {
            throw alreadyMember();
          }
          boolean again = invitation.is(Invitation.OPEN, Invitation.EXPIRED);
          Duration wait = Duration.between(clock.instant(), invitation.sentAt().plus(RESEND_PAUSE));
          if (again && invitation.resends() >= MOST_RESENDS) {
            throw Problem.conflict(
                "resend_limit", "An invitation can be sent again " + MOST_RESENDS + " times.");
          } else if (again && wait.toMillis() > 0) {
            throw new Problem(
                429,
                "too_soon",
                "An invitation can be sent again after five minutes.",
                Map.of("Retry-After", Long.toString((wait.toMillis() + 999) / 1000)));
          } else if (member.is(Member.CANCELLED)) {
            throw Problem.conflict(
                "cancelled", "This membership is cancelled. Invite the address anew.");
          }
          return mail.send(
              by, member, invitation, options(invitation), again ? invitation.resends() + 1 : 0);
        });
  }

  /** The old link is void, and the new address gets its own. */
  Invitation correct(Authority by, UUID id, String email) {
    return change(
        by,
        id,
        (invitation, member) -> {
          requirePending(member);
          if (Names.same(email, member.label().emailKey())) {
            return invitation;
          } else if (members
              .withAddress(by.tenantId(), email)
              .filter(other -> !other.is(Member.CANCELLED))
              .isPresent()) {
            throw alreadyMember();
          }
          Member corrected =
              member.as(
                  UUID.randomUUID(),
                  new MemberLabel(email, member.label().givenName(), member.label().familyName()));
          members.save(by, member, corrected);
          if (accounts.find(member.userId()).isPresent()) {
            // A former member stays on record, or an access code would take them for a newcomer.
            members.save(by, null, member.with(Member.CANCELLED));
          }
          return mail.send(by, corrected, invitation, options(invitation), 0);
        });
  }

  void revoke(Authority by, UUID id) {
    change(
        by,
        id,
        (invitation, member) -> {
          if (!member.is(Member.CANCELLED)) {
            requirePending(member);
            members.save(by, member, member.with(Member.CANCELLED));
          }
          return invitation;
        });
  }

  /** Access ends, and the membership is pending again. Nothing is offered until it is sent anew. */
  Invitation reset(Authority by, UUID id) {
    return change(
        by,
        id,
        (invitation, member) -> {
          if (!invitation.is(Invitation.ACCEPTED) || !member.hasJoined()) {
            throw Problem.conflict(
                "not_accepted", "Only an accepted invitation of a present member can be reset.");
          }
          members.save(by, member, member.with(Member.PENDING));
          return rows.settle(by.tenantId(), invitation, Invitation.RESET, by.actor());
        });
  }

  /** Someone with an account owns the new tenant at once, and any other address is invited to. */
  @EventListener
  void on(OwnerNamed event) {
    Authority by = Authority.full(event.tenant().id(), event.actor());
    List<String> owner = List.of("owner");
    Optional<Account> account =
        Formats.id(event.person())
            .or(
                () ->
                    accounts
                        .findByAddress(event.person())
                        .filter(found -> found.person().emailVerified())
                        .map(Account::id))
            .flatMap(accounts::lock)
            .filter(found -> !found.isDeleted());
    if (account.isPresent()) {
      members.admit(
          by, account.get(), member -> member.with(Member.ACTIVE).with(MemberAccess.of(owner)));
      return;
    }
    try {
      invite(
          by,
          new Request(
              new MemberLabel(Names.email(event.person()), null, null),
              Optional.of(owner),
              Optional.empty(),
              InvitationMail.Options.NONE));
    } catch (IllegalArgumentException e) {
      throw Problem.invalid("owner must be an account's id, or an email address.");
    }
  }

  /** Only a new invitation brings a removed member back, and not one that they had left open. */
  @EventListener
  void on(MemberChanged change) {
    Member before = change.before();
    if (before.hasJoined() && change.after().is(Member.CANCELLED) && !change.leftFreely()) {
      members
          .withAddress(change.tenantId(), before.label().emailKey())
          .filter(member -> member.is(Member.PENDING))
          .ifPresent(
              member ->
                  members.save(
                      Authority.full(change.tenantId(), change.actor()),
                      member,
                      member.with(Member.CANCELLED)));
    }
  }

  private static void requireDeliverable(String email) {
    Optional<String> fault = Names.fault(email);
    if (fault.isPresent()) {
      throw Problem.invalid("email " + fault.get() + ".");
    }
  }

  private Invitation change(
      Authority by, UUID id, BiFunction<Invitation, Member, Invitation> edit) {
    return database.changeTenant(
        by.tenantId(),
        () -> {
          rows.find(by.tenantId(), id)
              .flatMap(found -> members.find(by.tenantId(), found.userId()))
              .ifPresent(member -> voided.revokeIfVoid(by.tenantId(), member));
          Invitation invitation =
              rows.find(by.tenantId(), id).orElseThrow(() -> Problem.notFound("invitation"));
          Member member = members.find(by.tenantId(), invitation.userId()).orElseThrow();
          Members.checkRanks(by, member, member);
          return edit.apply(invitation, member);
        });
  }

  /** A cancelled membership is revived with nothing of what it had. */
  private Member pending(@Nullable Member before, Request request) {
    MemberLabel label = request.label();
    Member start;
    if (before == null) {
      start = Member.pending(label, MemberAccess.of(MemberAccess.DEFAULT_ROLES), clock.instant());
    } else if (before.is(Member.CANCELLED)) {
      start =
          before
              .as(before.userId(), label)
              .with(Member.PENDING)
              .with(MemberAccess.of(MemberAccess.DEFAULT_ROLES));
    } else {
      start = before.as(before.userId(), before.label().updatedBy(label));
    }
    MemberAccess access = request.roles().map(start.access()::withRoles).orElse(start.access());
    return start.with(request.profile().map(access::with).orElse(access));
  }

  private void requireApp(Authority by, @Nullable String clientId) {
    if (clientId != null
        && clients
            .find(clientId)
            .filter(client -> client.may(Client.AUTHORIZATION_CODE))
            .filter(
                client ->
                    client.tenant() == null
                        || client.tenant().equals(tenants.get(by.tenantId()).slug()))
            .isEmpty()) {
      throw Problem.invalid("client_id must name an app that this tenant's people can sign in to.");
    }
  }

  private static void requirePending(Member member) {
    if (!member.is(Member.PENDING)) {
      throw Problem.conflict(
          "not_pending", "This invitation is over. An accepted one can be reset.");
    }
  }

  private static InvitationMail.Options options(Invitation invitation) {
    return new InvitationMail.Options(invitation.clientId(), invitation.locale());
  }

  private static Problem alreadyMember() {
    return Problem.conflict("already_member", "The tenant has a member with this address.");
  }
}
