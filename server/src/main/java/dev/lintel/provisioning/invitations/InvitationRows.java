package dev.lintel.provisioning.invitations;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberChanged;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * The rows of the invitations, each change with its audit record. It must be used in the tenant's
 * scope.
 */
@Component
final class InvitationRows {
  private final Database database;
  private final Audit audit;
  private final Clock clock;
  private final Digester tokens;

  InvitationRows(Database database, Audit audit, Clock clock, RootKey root) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
    this.tokens = root.digester("invitations");
  }

  Optional<Invitation> find(UUID tenantId, UUID id) {
    return database.find(
        "select * from invitations where tenant_id = ? and id = ?", this::invitation, tenantId, id);
  }

  Optional<Invitation> ofMember(UUID tenantId, UUID userId) {
    return database.find(
        "select * from invitations where tenant_id = ? and user_id = ?",
        this::invitation,
        tenantId,
        userId);
  }

  /** Those of these members who have an invitation, of any status. */
  Set<UUID> invitedAmong(UUID tenantId, List<UUID> userIds) {
    return Set.copyOf(
        database.list(
            "select user_id from invitations where tenant_id = ? and user_id = any(?::uuid[])",
            row -> row.id("user_id"),
            tenantId,
            userIds));
  }

  /** Gives one member's invitation to another, in the place of any earlier one. */
  void move(UUID tenantId, UUID from, UUID to) {
    if (ofMember(tenantId, from).isPresent()) {
      database.update("delete from invitations where tenant_id = ? and user_id = ?", tenantId, to);
      database.update(
          "update invitations set user_id = ? where tenant_id = ? and user_id = ?",
          to,
          tenantId,
          from);
    }
  }

  /** With its tenant's id. A link does not say whose it is, so this alone looks across tenants. */
  Optional<Map.Entry<UUID, Invitation>> withToken(String token) {
    return database.acrossTenants(
        () ->
            database.find(
                "select * from invitations where token_digest = ?",
                row -> Map.entry(row.id("tenant_id"), invitation(row)),
                tokens.text(token)));
  }

  /** The new token voids the one before. */
  void sent(
      UUID tenantId, @Nullable Invitation before, Invitation after, String token, Actor actor) {
    database
        .insert("invitations")
        .set("id", after.id())
        .set("status", after.status())
        .set("token_digest", tokens.text(token))
        .set("client_id", after.clientId())
        .set("locale", after.locale())
        .set("resends", after.resends())
        .set("message_id", after.messageId())
        .set("sent_at", after.sentAt())
        .set("valid_until", after.expiresAt())
        .orUpdate("id")
        .set("tenant_id", tenantId)
        .set("user_id", after.userId())
        .run();
    record("invitation.sent", tenantId, before, after, actor);
  }

  Invitation settle(UUID tenantId, Invitation before, String status, Actor actor) {
    database.update("update invitations set status = ? where id = ?", status, before.id());
    record("invitation." + status, tenantId, before, before.with(status), actor);
    return before.with(status);
  }

  /** However a membership stops being pending, its link must stop too. */
  @EventListener
  void on(MemberChanged change) {
    if (change.before().is(Member.PENDING)) {
      ofMember(change.tenantId(), change.after().userId())
          .filter(
              invitation -> invitation.is(Invitation.OPEN, Invitation.EXPIRED, Invitation.RESET))
          .ifPresent(
              invitation ->
                  settle(change.tenantId(), invitation, Invitation.REVOKED, change.actor()));
    }
  }

  Invitation invitation(Row row) {
    boolean expired =
        row.text("status").equals(Invitation.OPEN)
            && !row.time("valid_until").isAfter(clock.instant());
    return new Invitation(
        row.id("id"),
        row.id("user_id"),
        expired ? Invitation.EXPIRED : row.text("status"),
        row.optionalText("client_id"),
        row.optionalText("locale"),
        row.number("resends"),
        row.id("message_id"),
        row.time("sent_at"),
        row.time("valid_until"));
  }

  private void record(
      String action, UUID tenantId, @Nullable Invitation before, Invitation after, Actor actor) {
    audit.record(
        Event.of(action, actor, "invitation", after.id())
            .in(tenantId)
            .with("before", before)
            .with("after", after));
  }
}
