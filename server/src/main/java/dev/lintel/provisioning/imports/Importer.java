package dev.lintel.provisioning.imports;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.users.ImportedAccounts;
import dev.lintel.provisioning.invitations.Inviters;
import dev.lintel.provisioning.invitations.VoidInvitations;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * Works through the stored rows, a thousand to a transaction. Any node may, and after a crash
 * another goes on.
 */
@Component
final class Importer {
  private static final Logger LOG = LoggerFactory.getLogger(Importer.class);
  private static final int MOST_ATTEMPTS = 20;
  private static final int CHUNK = 1000;
  private static final Duration KEPT = Duration.ofDays(7);

  private final Members members;
  private final ImportedAccounts accounts;
  private final AccessModels accessModels;
  private final Inviters inviters;
  private final VoidInvitations voided;
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Importer(
      Members members,
      ImportedAccounts accounts,
      AccessModels accessModels,
      Inviters inviters,
      VoidInvitations voided,
      Database database,
      Audit audit,
      Clock clock) {
    this.members = members;
    this.accounts = accounts;
    this.accessModels = accessModels;
    this.inviters = inviters;
    this.voided = voided;
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  @Bean
  Job importJob() {
    return new Job("imports", Duration.ofMillis(500), this::work);
  }

  /** Imports need a purge of their own, since row security hides them from the common one. */
  @Bean
  Job importPurgeJob() {
    return new Job(
        "purge of imports",
        Duration.ofMinutes(1),
        () -> {
          for (Import old :
              find(
                  "select * from imports where created_at < ? limit 100",
                  clock.instant().minus(KEPT))) {
            database.inTenant(
                old.authority().tenantId(),
                () ->
                    database.update("delete from import_rows where import_id = ?", old.id())
                        + database.update("delete from imports where id = ?", old.id()));
          }
        });
  }

  /** Tenants take turns, and each one's imports run in the order in which they came. */
  private void work() {
    boolean progress;
    do {
      progress = false;
      for (Import job :
          find(
              "select distinct on (tenant_id) * from imports where status in ('queued', 'running') order by tenant_id, position")) {
        progress |= attempt(job);
      }
    } while (progress && !Thread.currentThread().isInterrupted());
  }

  /**
   * The attempt is counted first, in its own transaction, so that it counts even if it crashes the
   * process.
   */
  private boolean attempt(Import job) {
    UUID tenantId = job.authority().tenantId();
    database.inTenant(
        tenantId,
        () ->
            database.update(
                """
     update imports set attempts = attempts + 1, status = case when attempts < ? then status else 'failed' end
     where id = ? and status in ('queued', 'running')
     """,
                MOST_ATTEMPTS,
                job.id()));
    try {
      database.changeTenant(tenantId, () -> advance(job.id()));
      return true;
    } catch (RuntimeException e) {
      LOG.warn("Import {} did not advance: {}", job.id(), Problem.of(e).detail());
      return false;
    }
  }

  private List<Import> find(String sql, Object... parameters) {
    return database.acrossTenants(() -> database.list(sql, Import::from, parameters));
  }

  /** Returns the number of rows done. Another node may have done them first. */
  private int advance(UUID id) {
    Import job =
        database
            .find(
                "select * from imports where id = ? and status in ('queued', 'running')",
                Import::from,
                id)
            .orElse(null);
    if (job == null) {
      return 0;
    }
    database.planEachTime();
    List<PersonRow> people =
        database.list(
            "select person from import_rows where import_id = ? and number > ? order by number limit ?",
            row -> row.json("person", PersonRow.class),
            id,
            job.lastRow(),
            CHUNK);
    Plan plan = plan(job, people);
    if (!job.dryRun()) {
      members.savePending(job.authority(), plan.changes);
      accounts.create(plan.accounts, job.authority().actor());
    }
    record(job, plan.outcomes);
    return people.size();
  }

  private Plan plan(Import job, List<PersonRow> people) {
    UUID tenantId = job.authority().tenantId();
    voided.revokeAll(tenantId);
    Map<String, Member> known =
        members.withAddresses(
            tenantId, people.stream().map(person -> person.label().emailKey()).toList());
    Set<String> existing =
        accounts.existing(
            people.stream()
                .filter(person -> person.passwordHash() != null)
                .map(person -> person.label().emailKey())
                .toList());
    int pretended = job.dryRun() ? job.counts().getOrDefault(Outcome.CREATED, 0) : 0;
    Plan plan =
        new Plan(
            job.authority(),
            inviters.rightOf(job.authority().actor(), tenantId),
            new RoleNames(accessModels.load(tenantId)),
            members.vacancies(tenantId) - pretended,
            clock.instant());
    for (PersonRow person : people) {
      String key = person.label().emailKey();
      plan.add(person, known.get(key), existing.contains(key));
    }
    return plan;
  }

  private void record(Import job, List<Outcome> outcomes) {
    int last = outcomes.get(outcomes.size() - 1).row();
    database.update(
        """
        insert into import_rows select ?, ?, (outcome ->> 'row')::int, null, outcome from jsonb_array_elements(?::jsonb) outcome
        on conflict (import_id, number) do update set person = case when ? then import_rows.person end, outcome = excluded.outcome
        """,
        job.authority().tenantId(),
        job.id(),
        Json.write(outcomes),
        job.dryRun());
    Map<String, Integer> counts = new LinkedHashMap<>(job.counts());
    outcomes.forEach(outcome -> counts.merge(outcome.result(), 1, Integer::sum));
    boolean done = job.processed() + outcomes.size() == job.total();
    database.update(
        "update imports set attempts = 0, status = ?, counts = ?::jsonb, last_row = ? where id = ?",
        done ? "done" : "running",
        Json.write(counts),
        last,
        job.id());
    if (done) {
      audit.record(
          Event.of("import.finished", job.authority().actor(), "import", job.id())
              .in(job.authority().tenantId())
              .with("dry_run", job.dryRun())
              .with("counts", counts));
    }
  }
}
