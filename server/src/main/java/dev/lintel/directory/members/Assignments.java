package dev.lintel.directory.members;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Permission;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** Roles that are held for a time, or for one resource. */
@Service
public final class Assignments {
  private static final int MOST_PER_MEMBER = 1000;
  private static final String SELECT = "select to_json(a) as assignment from assignments a";

  record Filter(
      Optional<UUID> userId,
      Optional<String> role,
      Optional<String> resourceType,
      Optional<String> resourceId) {
    static Filter read(Fields fields) {
      return new Filter(
          fields.optional("user_id", Formats.ID),
          fields.optional("role", Formats.KEY),
          fields.optional("resource_type", Permission.PART),
          fields.optional("resource_id", Formats.NAME));
    }
  }

  private final Members members;
  private final AccessModels accessModels;
  private final Database database;
  private final Audit audit;

  Assignments(Members members, AccessModels accessModels, Database database, Audit audit) {
    this.members = members;
    this.accessModels = accessModels;
    this.database = database;
    this.audit = audit;
  }

  Listing<Assignment> page(UUID tenantId, Filter filter, Paging paging) {
    Where where =
        new Where()
            .and("tenant_id = ?", tenantId)
            .andIfPresent("user_id = ?", filter.userId())
            .andIfPresent("role = ?", filter.role())
            .andIfPresent("resource_type = ?", filter.resourceType())
            .andIfPresent("resource_id = ?", filter.resourceId())
            .andIfPresent("id > ?", paging.afterId());
    List<Assignment> rest =
        database.inTenant(
            tenantId,
            () -> where.list(database, SELECT, "id", paging.rowsNeeded(), Assignments::assignment));
    return paging.page(rest.stream(), Assignment::id);
  }

  /** If the member has the very same one already, it returns that one, which has another id. */
  public Assignment add(Authority in, Assignment wanted) {
    return database.changeTenant(
        in.tenantId(),
        () -> {
          Member member = changeable(in, wanted.userId());
          if (wanted.profile() != null
              && member.access().profiles().stream()
                  .noneMatch(profile -> profile.key().equals(wanted.profile()))) {
            throw Problem.invalid("The member has no profile \"" + wanted.profile() + "\".");
          }
          accessModels.requireRoles(in.tenantId(), List.of(wanted.role()));
          List<Assignment> held =
              database.list(
                  SELECT + " where tenant_id = ? and user_id = ?",
                  Assignments::assignment,
                  in.tenantId(),
                  member.userId());
          Optional<Assignment> same =
              held.stream()
                  .filter(
                      other ->
                          Json.tree(other).without("id").equals(Json.tree(wanted).without("id")))
                  .findFirst();
          if (same.isPresent()) {
            return same.get();
          } else if (held.size() >= MOST_PER_MEMBER) {
            throw Problem.conflict(
                "too_many",
                "A member can have at most "
                    + MOST_PER_MEMBER
                    + " assignments, past ones included.");
          }
          database.update(
              "insert into assignments select * from jsonb_populate_record(null::assignments, ?::jsonb)",
              Json.write(Json.tree(wanted).put("tenant_id", in.tenantId().toString())));
          audit.record(
              Event.saved(in.actor(), "assignment", wanted.id(), null, wanted).in(in.tenantId()));
          return wanted;
        });
  }

  public void delete(Authority in, UUID id) {
    database.changeTenant(
        in.tenantId(),
        () -> {
          Assignment gone =
              erase(in.tenantId(), "id", id, in.actor()).stream()
                  .findFirst()
                  .orElseThrow(() -> Problem.notFound("assignment"));
          return changeable(in, gone.userId());
        });
  }

  /** A cancelled member who is invited again must not get their old assignments back. */
  @EventListener
  void on(MemberChanged change) {
    if (change.after().is(Member.CANCELLED)) {
      erase(change.tenantId(), "user_id", change.after().userId(), change.actor());
    }
  }

  private List<Assignment> erase(UUID tenantId, String column, UUID value, Actor actor) {
    List<Assignment> gone =
        database.list(
            "delete from assignments a where tenant_id = ? and "
                + column
                + " = ? returning to_json(a) as assignment",
            Assignments::assignment,
            tenantId,
            value);
    gone.forEach(
        assignment ->
            audit.record(
                Event.deleted(actor, "assignment", assignment.id(), assignment).in(tenantId)));
    return gone;
  }

  private Member changeable(Authority in, UUID userId) {
    Member member =
        members
            .find(in.tenantId(), userId)
            .filter(found -> !found.is(Member.CANCELLED))
            .orElseThrow(() -> Problem.notFound("member"));
    Members.checkRanks(in, member, member);
    return member;
  }

  private static Assignment assignment(Row row) {
    return row.json("assignment", Assignment.class);
  }
}
