package dev.lintel.provisioning.imports;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Takes files in, and tells how their imports stand. */
@Service
final class Imports {
  private static final int MOST_UNFINISHED = 20;
  private static final int ROWS_PER_STATEMENT = 2000;

  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Imports(Database database, Audit audit, Clock clock) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  /** Stores all of the file or, if it cannot be read to its end, none. */
  Import accept(Authority by, PeopleFile file, boolean dryRun) {
    if (file.hasAccountColumns()) {
      by.requirePlatform("import password_hash or email_verified");
    }
    UUID id = UUID.randomUUID();
    return database.inTenant(
        by.tenantId(),
        () -> {
          if (database.exists(
              "select from imports where tenant_id = ? and status in ('queued', 'running') offset ?",
              by.tenantId(),
              MOST_UNFINISHED - 1)) {
            throw new Problem(
                429,
                "rate_limited",
                "The tenant has " + MOST_UNFINISHED + " imports waiting.",
                Map.of("Retry-After", "10"));
          }
          List<PersonRow> waiting = new ArrayList<>();
          int total =
              file.read(
                  person -> {
                    waiting.add(person);
                    if (waiting.size() == ROWS_PER_STATEMENT) {
                      flush(by.tenantId(), id, waiting);
                    }
                  });
          flush(by.tenantId(), id, waiting);
          database
              .insert("imports")
              .set("id", id)
              .set("tenant_id", by.tenantId())
              .set("dry_run", dryRun)
              .json("authority", by)
              .set("status", "queued")
              .set("total", total)
              .json("counts", Map.of())
              .set("last_row", 0)
              .set("notes", file.notes())
              .set("created_at", clock.instant())
              .run();
          audit.record(started(by, id, dryRun, total));
          return get(by.tenantId(), id.toString());
        });
  }

  /** Makes a finished dry run a real import, with the rights of whoever says so. */
  Import confirm(Authority by, String id) {
    return database.inTenant(
        by.tenantId(),
        () -> {
          Import preview = get(by.tenantId(), id);
          if (preview.authority().platform()) {
            by.requirePlatform("confirm a platform admin's file");
          }
          if (database.update(
                  "update imports set dry_run = false, status = 'queued', attempts = 0, counts = '{}', last_row = 0, authority = ?::jsonb, created_at = ? where id = ? and dry_run and status = 'done'",
                  Json.write(by),
                  clock.instant(),
                  preview.id())
              == 0) {
            throw Problem.conflict("not_a_preview", "This is not a finished dry run.");
          }
          audit.record(started(by, preview.id(), false, preview.total()));
          return get(by.tenantId(), id);
        });
  }

  Import get(UUID tenantId, String id) {
    return Formats.id(id)
        .flatMap(
            key ->
                database.inTenant(
                    tenantId,
                    () ->
                        database.find(
                            "select * from imports where tenant_id = ? and id = ?",
                            Import::from,
                            tenantId,
                            key)))
        .orElseThrow(() -> Problem.notFound("import"));
  }

  List<Import> list(UUID tenantId, Optional<UUID> after, int limit) {
    Where where =
        new Where()
            .and("tenant_id = ?", tenantId)
            .andIfPresent("position < (select position from imports where id = ?)", after);
    return database.inTenant(
        tenantId,
        () -> where.list(database, "select * from imports", "position desc", limit, Import::from));
  }

  /** The outcomes of the rows that have been processed so far. */
  List<Outcome> outcomes(Import job, Optional<String> result, int afterRow, int limit) {
    Where where =
        new Where()
            .and("import_id = ? and number > ? and number <= ?", job.id(), afterRow, job.lastRow())
            .andIfPresent("outcome ->> 'result' = ?", result);
    return database.inTenant(
        job.authority().tenantId(),
        () ->
            where.list(
                database,
                "select outcome from import_rows",
                "number",
                limit,
                row -> row.json("outcome", Outcome.class)));
  }

  private static Event started(Authority by, UUID id, boolean dryRun, int rows) {
    return Event.of("import.started", by.actor(), "import", id)
        .in(by.tenantId())
        .with("dry_run", dryRun)
        .with("rows", rows);
  }

  private void flush(UUID tenantId, UUID id, List<PersonRow> people) {
    database.update(
        "insert into import_rows select ?, ?, (person ->> 'row')::int, person, null from jsonb_array_elements(?::jsonb) person",
        tenantId,
        id,
        Json.write(people));
    people.clear();
  }
}
