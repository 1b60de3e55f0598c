package dev.lintel.provisioning.invitations;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Authority;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.messaging.Message;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.PendingMembers;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Names;
import dev.lintel.keys.Randoms;
import java.time.Clock;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Sends an invitation with a new link. Whether the address has an account changes nothing that the
 * tenant can see.
 */
@Component
final class InvitationMail {
  /** Without this limit, revoking and inviting again would get round the limit on resending. */
  private static final int MOST_TO_ONE_ADDRESS = 8;

  /**
   * Where the link leads in the end, and in which language the mail is, if not the person's own.
   */
  record Options(@Nullable String clientId, @Nullable String locale) {
    static final Options NONE = new Options(null, null);

    static Options read(Fields fields) {
      return new Options(
          fields.optional("client_id", Formats.NAME).orElse(null),
          fields.optional("locale", Formats.LANGUAGE).orElse(null));
    }
  }

  private final InvitationRows rows;
  private final PendingMembers pending;
  private final Tenants tenants;
  private final Accounts accounts;
  private final Outbox outbox;
  private final Limits limits;
  private final Settings settings;
  private final Clock clock;

  InvitationMail(
      InvitationRows rows,
      PendingMembers pending,
      Tenants tenants,
      Accounts accounts,
      Outbox outbox,
      Limits limits,
      Settings settings,
      Clock clock) {
    this.rows = rows;
    this.pending = pending;
    this.tenants = tenants;
    this.accounts = accounts;
    this.outbox = outbox;
    this.limits = limits;
    this.settings = settings;
    this.clock = clock;
  }

  Invitation send(
      Authority by, Member member, @Nullable Invitation before, Options options, int resends) {
    Tenant tenant = tenants.get(by.tenantId());
    String address = member.label().email();
    if (!outbox.isAvailable() || address == null) {
      throw Problem.conflict(
          "no_way_to_send", "Mail is not set up, or the member has no email address.");
    } else if (!tenant.isActive()) {
      throw Problem.conflict(
          "tenant_inactive", "No one can join a tenant that is " + tenant.status() + ".");
    }
    pending.takeOver(by, member);
    int most = settings.get(Setting.INVITATIONS_PER_HOUR);
    limits
        .count("invitations of " + tenant.id(), most, Duration.ofHours(1))
        .enforce("A tenant can send " + most + " invitations an hour.");

    limits
        .count(
            "invitations of " + tenant.id() + " to " + Names.canonical(address),
            MOST_TO_ONE_ADDRESS,
            Duration.ofDays(1))
        .enforce("A tenant can send one address " + MOST_TO_ONE_ADDRESS + " invitations a day.");

    String token = Randoms.token();
    Duration lifetime = settings.get(Setting.INVITATION_TTL);
    String languages =
        accounts.findByName(address).map(account -> account.person().languages()).orElse("")
            + " "
            + requireNonNullElse(options.locale(), "");
    Secret link =
        new Secret(settings.get(Setting.ISSUER).resolve(Routes.INVITATION + "?key=" + token));
    // Send to the normalised address, so that a mailbox with a look-alike name cannot get the
    // link.
    UUID messageId =
        outbox.send(
            new Message(
                Message.INVITATION,
                Names.key(address),
                languages,
                tenant.brand(),
                null,
                link,
                lifetime));
    Invitation after =
        new Invitation(
            before == null ? UUID.randomUUID() : before.id(),
            member.userId(),
            Invitation.OPEN,
            options.clientId(),
            options.locale(),
            resends,
            messageId,
            clock.instant(),
            clock.instant().plus(lifetime));
    rows.sent(tenant.id(), before, after, token, by.actor());
    return after;
  }
}
