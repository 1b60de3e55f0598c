package dev.lintel.directory.members;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Batch;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Large;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Permission;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.event.EventListener;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Roles that are held for a time, or for one resource. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}/assignments")
final class AssignmentsApi {
  private static final int MOST_PER_MEMBER = 1000;
  private static final String SELECT = "select to_json(a) as assignment from assignments a";

  private final Members members;
  private final AccessModels accessModels;
  private final Database database;
  private final Audit audit;

  AssignmentsApi(Members members, AccessModels accessModels, Database database, Audit audit) {
    this.members = members;
    this.accessModels = accessModels;
    this.database = database;
    this.audit = audit;
  }

  @GetMapping
  @Allowed(Who.TENANT_STAFF)
  Listing<Assignment> list(Authority in, Query query, Paging paging) {
    Where where =
        query.read(
            fields ->
                new Where()
                    .and("tenant_id = ?", in.tenantId())
                    .andIfPresent("user_id = ?", fields.optional("user_id", Formats.ID))
                    .andIfPresent("role = ?", fields.optional("role", Formats.KEY))
                    .andIfPresent(
                        "resource_type = ?", fields.optional("resource_type", Permission.PART))
                    .andIfPresent("resource_id = ?", fields.optional("resource_id", Formats.NAME))
                    .andIfPresent("id > ?", paging.afterId()));
    return paging.page(
        database
            .inTenant(
                in.tenantId(),
                () ->
                    where.list(
                        database, SELECT, "id", paging.rowsNeeded(), AssignmentsApi::assignment))
            .stream(),
        Assignment::id);
  }

  /** 200 if the member has the very same one already. */
  @PostMapping
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Assignment> create(Authority in, JsonBody body) {
    Assignment wanted = body.read(Assignment::read);
    return database.changeTenant(
        in.tenantId(),
        () -> {
          Member member = changeable(in, wanted.userId());
          if (wanted.profile() != null
              && member.terms().profiles().stream()
                  .noneMatch(profile -> profile.key().equals(wanted.profile()))) {
            throw Problem.invalid("The member has no profile \"" + wanted.profile() + "\".");
          }
          accessModels.requireRoles(in.tenantId(), List.of(wanted.role()));
          List<Assignment> held =
              database.list(
                  SELECT + " where tenant_id = ? and user_id = ?",
                  AssignmentsApi::assignment,
                  in.tenantId(),
                  member.userId());
          Optional<Assignment> same =
              held.stream()
                  .filter(
                      other ->
                          Json.tree(other).without("id").equals(Json.tree(wanted).without("id")))
                  .findFirst();
          if (same.isPresent()) {
            return ResponseEntity.ok(same.get());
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
          return Answers.created(wanted);
        });
  }

  @PostMapping("/batch")
  @Allowed(Who.TENANT_ADMIN)
  Batch createAll(Authority in, @Large JsonBody body) {
    return Batch.of(body.items(), item -> create(in, item));
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> delete(Authority in, @PathVariable String id) {
    return database.changeTenant(
        in.tenantId(),
        () -> {
          Assignment gone =
              Formats.id(id)
                  .flatMap(key -> erase(in.tenantId(), "id", key, in.actor()).stream().findFirst())
                  .orElseThrow(() -> Problem.notFound("assignment"));
          changeable(in, gone.userId());
          return Answers.done();
        });
  }

  /** Whoever is invited again starts afresh. */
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
            AssignmentsApi::assignment,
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
