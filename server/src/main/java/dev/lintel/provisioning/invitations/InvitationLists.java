package dev.lintel.provisioning.invitations;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Rank;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.messaging.Outbox;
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
import org.springframework.stereotype.Service;

/** Reads a tenant's invitations, each with its member and the state of its mail. */
@Service
final class InvitationLists {
  /** Only an owner is offered pending owners, or an admin would be refused them in every round. */
  private static final String UNINVITED =
      """
      from memberships m where tenant_id = ? and status = 'pending' and (? or not 'owner' = any(roles))
      and not exists (select from invitations i where i.tenant_id = m.tenant_id and i.user_id = m.user_id)
      """;

  private static final Function<String, String> STATUS =
      Formats.oneOf(
          List.of(
              Invitation.OPEN,
              Invitation.EXPIRED,
              Invitation.ACCEPTED,
              Invitation.DECLINED,
              Invitation.REVOKED,
              Invitation.RESET));

  /** It has no {@code delivery} once its mail is forgotten. */
  record View(
      @JsonUnwrapped Invitation invitation,
      @JsonUnwrapped MemberLabel label,
      List<String> roles,
      List<Profile> profiles,
      Outbox.@Nullable Delivery delivery) {}

  record Filter(Optional<String> delivery, Optional<String> status, Optional<List<String>> search) {
    static Filter read(Fields fields) {
      return new Filter(
          fields.optional("delivery", Formats.oneOf(Outbox.STATES)),
          fields.optional("status", STATUS),
          fields.optional("q", Names::searchWords));
    }
  }

  private final InvitationRows rows;
  private final Members members;
  private final Outbox outbox;
  private final Database database;
  private final Clock clock;

  InvitationLists(
      InvitationRows rows, Members members, Outbox outbox, Database database, Clock clock) {
    this.rows = rows;
    this.members = members;
    this.outbox = outbox;
    this.database = database;
    this.clock = clock;
  }

  Listing<View> page(UUID tenantId, Filter filter, Paging paging) {
    Where where =
        new Where()
            .and("tenant_id = ?", tenantId)
            .andIfPresent(
                "exists (select from messages where id = message_id and state = ?)",
                filter.delivery())
            .andIfPresent("id > ?", paging.afterId());
    filter
        .status()
        .ifPresent(
            status ->
                where.and(
                    "case when status = 'open' and valid_until <= ? then 'expired' else status end = ?",
                    clock.instant(),
                    status));
    filter
        .search()
        .ifPresent(
            words ->
                where.andIn(
                    "user_id",
                    "select user_id from memberships",
                    MemberLists.matching(tenantId, words)));
    List<View> rest =
        database.inTenant(
            tenantId,
            () ->
                views(
                    tenantId,
                    where.list(
                        database,
                        "select * from invitations",
                        "id",
                        paging.rowsNeeded(),
                        rows::invitation)));
    return paging.page(rest.stream(), view -> view.invitation().id());
  }

  /** The addresses of pending members who were never sent an invitation, such as imported ones. */
  List<String> uninvited(Authority by, int limit) {
    return readUninvited(
        by,
        "select email " + UNINVITED + "order by email_key limit " + limit,
        row -> row.text("email"));
  }

  int countUninvited(Authority by) {
    return readUninvited(by, "select count(*)::int " + UNINVITED, row -> row.number("count"))
        .get(0);
  }

  View view(UUID tenantId, UUID id) {
    return database
        .inTenant(tenantId, () -> views(tenantId, rows.find(tenantId, id).stream().toList()))
        .stream()
        .findFirst()
        .orElseThrow(() -> Problem.notFound("invitation"));
  }

  private List<View> views(UUID tenantId, List<Invitation> found) {
    Map<UUID, Outbox.Delivery> deliveries =
        outbox.deliveries(found.stream().map(Invitation::messageId).toList());
    Map<UUID, Member> invited =
        members.withIds(tenantId, found.stream().map(Invitation::userId).toList());
    return found.stream()
        .flatMap(
            invitation ->
                Stream.ofNullable(invited.get(invitation.userId()))
                    .map(
                        member ->
                            new View(
                                invitation,
                                member.label(),
                                member.access().roles(),
                                member.access().profiles(),
                                deliveries.get(invitation.messageId()))))
        .toList();
  }

  private <T> List<T> readUninvited(Authority by, String sql, Function<Row, T> mapper) {
    return database.inTenant(
        by.tenantId(), () -> database.list(sql, mapper, by.tenantId(), by.rank() == Rank.OWNER));
  }
}
