package dev.lintel.trail.audit;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Entry;
import dev.lintel.base.recording.Recorded;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;

/**
 * Takes records out of the outbox, adds them to the chain and hands them on, all in one
 * transaction. Any node does it, one at a time.
 */
@Component
final class OutboxReader {
  private static final Logger LOG = LoggerFactory.getLogger(OutboxReader.class);
  private static final int BATCH = 500;

  /** Its entry is null if it is another service's, or someone has removed it meanwhile. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Taken(long id, byte[] digests, @Nullable Entry entry) {}

  private final Database database;
  private final Chain chain;
  private final ApplicationEventPublisher events;
  private final Clock clock;

  OutboxReader(Database database, Chain chain, ApplicationEventPublisher events, Clock clock) {
    this.database = database;
    this.chain = chain;
    this.events = events;
    this.clock = clock;
  }

  @Bean
  Job followerJob() {
    return new Job("audit outbox", Duration.ofMillis(500), this::follow);
  }

  private void follow() {
    boolean more = database.exists("select from audit_outbox limit 1");
    while (more && !Thread.currentThread().isInterrupted()) {
      more = database.acrossTenants(this::step) == BATCH;
    }
  }

  private int step() {
    if (!database.tryLock(Recorded.LOCK)) {
      return 0;
    }
    List<Taken> taken =
        database.list(
            """
            with taken as (
              delete from audit_outbox
              where record_id = any(array(select record_id from audit_outbox order by record_id limit ?))
              returning record_id)
            select record_id, e.* from taken
            left join lateral (select * from audit_events where id = record_id limit 1) e on true
            order by record_id
            """,
            this::taken,
            BATCH);
    if (!taken.isEmpty()) {
      link(taken);
      SortedMap<Long, Entry> own = new TreeMap<>();
      taken.forEach(
          each -> Optional.ofNullable(each.entry()).ifPresent(entry -> own.put(each.id(), entry)));
      events.publishEvent(new Recorded(own));
    }
    return taken.size();
  }

  private Taken taken(Row row) {
    String source = row.optionalText("source");
    return new Taken(
        row.bigNumber("record_id"),
        source == null ? new byte[0] : chain.digests(row),
        Entry.OWN.equals(source) ? readable(row) : null);
  }

  /** A row that someone wrote by hand must not hold up all after it. */
  private static @Nullable Entry readable(Row row) {
    try {
      Entry entry = Entry.from(row);
      entry.details().tree();
      return entry;
    } catch (JacksonException | ClassCastException e) {
      LOG.error(
          "Audit record {} was not written by Lintel. It is chained, and sent to no one.",
          row.text("id"));
      return null;
    }
  }

  private void link(List<Taken> taken) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.MICROS);
    Chain.Mark head = head();
    long first = head.position() + 1;
    long[] ids = new long[taken.size()];
    byte[][] digests = new byte[taken.size()][];
    byte[][] hashes = new byte[taken.size()][];
    byte[] hash = head.hash();
    for (int i = 0; i < taken.size(); i++) {
      ids[i] = taken.get(i).id();
      digests[i] = taken.get(i).digests();
      hash = chain.link(hash, first + i, ids[i], now, digests[i]).hash();
      hashes[i] = hash;
    }
    database.update(
        """
        insert into audit_links select ? + number, id, ?, digests, hash
        from unnest(?::bigint[], ?::bytea[], ?::bytea[]) with ordinality as link (id, digests, hash, number)
        """,
        head.position(),
        now,
        ids,
        digests,
        hashes);
    Chain.Mark next = chain.mark("audit_head", head.position() + taken.size(), hash);
    if (database.update(
            "update audit_head set position = ?, hash = ?, mac = ?",
            next.position(),
            next.hash(),
            next.mac())
        == 0) {
      database.update(
          "insert into audit_head values (?, ?, ?)", next.position(), next.hash(), next.mac());
    }
  }

  /** Events must go on after tampering, but new links must not make the chain look whole again. */
  private Chain.Mark head() {
    long last =
        database
            .list(
                "select coalesce(max(position), 0) as last from (select max(position) as position from audit_links union select position from audit_start) ends",
                row -> row.bigNumber("last"))
            .get(0);
    return database
        .find("select * from audit_head", Chain.Mark::from)
        .filter(head -> chain.isGenuine("audit_head", head) && head.position() >= last)
        .orElseGet(
            () -> {
              LOG.error("The end of the audit chain was altered. Run \"lintel audit verify\".");
              return new Chain.Mark(last + 1, new byte[0], new byte[0]);
            });
  }
}
