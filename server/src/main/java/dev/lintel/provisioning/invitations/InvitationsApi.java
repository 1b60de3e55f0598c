package dev.lintel.provisioning.invitations;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Batch;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Large;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberLabel;
import dev.lintel.directory.members.MemberLists;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.users.Names;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Invitations in the API. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}/invitations")
final class InvitationsApi {
  /** It has no {@code delivery} once its mail is forgotten. */
  record View(
      @JsonUnwrapped Invitation invitation,
      @JsonUnwrapped MemberLabel label,
      List<String> roles,
      List<Profile> profiles,
      Outbox.@Nullable Delivery delivery) {}

  /** {@code remaining} counts those who still have none. */
  record Round(@JsonUnwrapped Batch batch, int remaining) {}

  private static final Function<String, String> STATUS =
      Formats.oneOf(
          List.of(
              Invitation.OPEN,
              Invitation.EXPIRED,
              Invitation.ACCEPTED,
              Invitation.DECLINED,
              Invitation.REVOKED,
              Invitation.RESET));

  private final Invitations invitations;
  private final InvitationRows rows;
  private final Members members;
  private final Outbox outbox;
  private final VoidInvitations voided;
  private final Database database;
  private final Clock clock;

  InvitationsApi(
      Invitations invitations,
      InvitationRows rows,
      Members members,
      Outbox outbox,
      VoidInvitations voided,
      Database database,
      Clock clock) {
    this.invitations = invitations;
    this.rows = rows;
    this.members = members;
    this.outbox = outbox;
    this.voided = voided;
    this.database = database;
    this.clock = clock;
  }

  @GetMapping
  @Allowed(Who.TENANT_STAFF)
  Listing<View> list(Authority in, Query query, Paging paging) {
    voided.revokeSome(in.tenantId());
    Where where =
        query
            .read(fields -> filter(fields, in.tenantId()))
            .and("tenant_id = ?", in.tenantId())
            .andIfPresent("id > ?", paging.afterId());
    List<View> rest =
        database.inTenant(
            in.tenantId(),
            () ->
                views(
                    in,
                    where.list(
                        database,
                        "select * from invitations",
                        "id",
                        paging.rowsNeeded(),
                        rows::invitation)));
    return paging.page(rest.stream(), view -> view.invitation().id());
  }

  /** 200, and no second mail, if the same one is open already. */
  @PostMapping
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<View> invite(Authority in, JsonBody body) {
    return invite(in, body.read(Invitations.Request::read));
  }

  @PostMapping("/batch")
  @Allowed(Who.TENANT_ADMIN)
  Batch inviteAll(Authority in, @Large JsonBody body) {
    return Batch.of(body.items(), item -> invite(in, item));
  }

  /** Invites the next 500 pending members who were imported and have not been sent one. */
  @PostMapping("/imported")
  @Allowed(Who.TENANT_ADMIN)
  Round inviteImported(Authority in, JsonBody body) {
    InvitationMail.Options options = body.read(InvitationMail.Options::read);
    voided.revokeAll(in.tenantId());
    // Owners are left to an owner, or an admin's every round would begin with the same refusals.
    String uninvited =
        """
        from memberships m where tenant_id = ? and status = 'pending' and (? or not 'owner' = any(roles))
        and not exists (select from invitations i where i.tenant_id = m.tenant_id and i.user_id = m.user_id)
        """;
    boolean owner = in.rank() == Rank.OWNER;
    List<String> addresses =
        database.inTenant(
            in.tenantId(),
            () ->
                database.list(
                    "select email " + uninvited + "order by email_key limit " + Batch.MAX_ITEMS,
                    row -> row.text("email"),
                    in.tenantId(),
                    owner));
    Batch batch =
        Batch.of(
            addresses,
            email ->
                invite(
                    in,
                    new Invitations.Request(
                        new MemberLabel(email, null, null),
                        Optional.empty(),
                        Optional.empty(),
                        options)));
    return new Round(
        batch,
        database.inTenant(
            in.tenantId(),
            () ->
                database
                    .list(
                        "select count(*)::int " + uninvited,
                        row -> row.number("count"),
                        in.tenantId(),
                        owner)
                    .get(0)));
  }

  @GetMapping("/{id}")
  @Allowed(Who.TENANT_STAFF)
  View read(Authority in, @PathVariable String id) {
    voided.revokeSome(in.tenantId());
    return view(in, id(id));
  }

  @PatchMapping("/{id}")
  @Allowed(Who.TENANT_ADMIN)
  View correct(Authority in, @PathVariable String id, JsonBody body) {
    return view(
        in,
        invitations
            .correct(in, id(id), body.read(fields -> fields.required("email", Names::email)))
            .id());
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> revoke(Authority in, @PathVariable String id) {
    invitations.revoke(in, id(id));
    return Answers.done();
  }

  @PostMapping("/{id}/resend")
  @Allowed(Who.TENANT_ADMIN)
  View resend(Authority in, @PathVariable String id) {
    return view(in, invitations.resend(in, id(id)).id());
  }

  @PostMapping("/{id}/reset")
  @Allowed(Who.TENANT_ADMIN)
  View reset(Authority in, @PathVariable String id) {
    return view(in, invitations.reset(in, id(id)).id());
  }

  private ResponseEntity<View> invite(Authority in, Invitations.Request request) {
    Invitations.Outcome outcome = invitations.invite(in, request);
    return ResponseEntity.status(outcome.sent() ? 201 : 200)
        .body(view(in, outcome.invitation().id()));
  }

  private View view(Authority in, UUID id) {
    return database
        .inTenant(in.tenantId(), () -> views(in, rows.find(in.tenantId(), id).stream().toList()))
        .stream()
        .findFirst()
        .orElseThrow(() -> Problem.notFound("invitation"));
  }

  private List<View> views(Authority in, List<Invitation> found) {
    Map<UUID, Outbox.Delivery> deliveries =
        outbox.deliveries(found.stream().map(Invitation::messageId).toList());
    Map<UUID, Member> invited =
        members.withIds(in.tenantId(), found.stream().map(Invitation::userId).toList());
    return found.stream()
        .flatMap(
            invitation ->
                Stream.ofNullable(invited.get(invitation.userId()))
                    .map(
                        member ->
                            new View(
                                invitation,
                                member.label(),
                                member.terms().roles(),
                                member.terms().profiles(),
                                deliveries.get(invitation.messageId()))))
        .toList();
  }

  private Where filter(Fields fields, UUID tenantId) {
    Where where =
        new Where()
            .andIfPresent(
                "exists (select from messages where id = message_id and state = ?)",
                fields.optional("delivery", Formats.oneOf(Outbox.STATES)));
    fields
        .optional("status", STATUS)
        .ifPresent(
            status ->
                where.and(
                    "case when status = 'open' and valid_until <= ? then 'expired' else status end = ?",
                    clock.instant(),
                    status));
    fields
        .optional("q", Names::searchWords)
        .ifPresent(
            words ->
                where.andIn(
                    "user_id",
                    "select user_id from memberships",
                    MemberLists.matching(tenantId, words)));
    return where;
  }

  private static UUID id(String text) {
    return Formats.id(text).orElseThrow(() -> Problem.notFound("invitation"));
  }
}
