package dev.lintel.trail.audit;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.OperatorError;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Checks the whole trail, as it was at one moment, against its chain. */
@Service
public final class Verification {
  private static final int BATCH = 2000;
  private static final int MOST_SHOWN = 100;
  private static final Duration PATIENCE = Duration.ofHours(1);

  /**
   * What was found.
   *
   * @param waiting records that are not yet in the chain
   * @param head where the chain ends, as {@code position:hash}
   * @param faults the first hundred of {@code faultCount}
   */
  public record Result(
      long records, long waiting, String head, List<String> faults, long faultCount) {}

  /** An erased part counts only if the trail says that its person was anonymised. */
  private static final String LINKS =
      """
      select l.*, e.*,
        case when e.id is not null and e.origin_salt is null then e.ip_address is null and e.user_agent is null and exists (
          select from audit_events a where a.source = 'lintel' and a.action in ('user.anonymised', 'membership.anonymised')
            and a.resource_id = e.origin_of::text)
        else false end as origin_erased,
        case when e.id is not null and e.personal_salt is null then e.personal is null and exists (
          select from audit_events a where a.source = 'lintel' and a.action in ('user.anonymised', 'membership.anonymised')
            and a.resource_id = e.user_id::text)
        else false end as personal_erased
      from (select * from audit_links where position > ? order by position limit ?) l
      left join lateral (select * from audit_events where id = l.record_id limit 1) e on true
      order by l.position
      """;

  private final Database database;
  private final Chain chain;
  private final Clock clock;

  Verification(Database database, Chain chain, Clock clock) {
    this.clock = clock;
    this.database = database;
    this.chain = chain;
  }

  /** With the {@code head} of an earlier result, also that the chain has only grown since. */
  public Result verify(Optional<String> earlierHead) {
    if (!database.exists("select from root_key")) {
      throw new OperatorError("Lintel has not run on this database yet, so it has no trail.");
    }
    return database.snapshot(
        () ->
            database.acrossTenants(
                () -> {
                  database.waitPatiently();
                  return new Walk(earlierHead).run();
                }));
  }

  private final class Walk {
    private final List<String> faults = new ArrayList<>();
    private final Optional<String> earlierHead;
    private long faultCount;
    private long records;
    private long position;
    private byte[] hash = {};

    Walk(Optional<String> earlierHead) {
      this.earlierHead = earlierHead;
    }

    Result run() {
      Optional<Chain.Mark> start = mark("audit_start", "start");
      start.ifPresent(mark -> moveTo(mark.position(), mark.hash()));
      long from = position;
      int read;
      do {
        read = database.list(LINKS, this::check, position, BATCH).size();
      } while (read == BATCH);
      mark("audit_head", "end").ifPresent(this::checkEnd);
      earlierHead
          .filter(head -> Long.parseLong(head.split(":")[0]) > position)
          .ifPresent(head -> fault("The chain is shorter than it was at " + head + "."));
      earlierHead
          .filter(head -> Long.parseLong(head.split(":")[0]) < from)
          .ifPresent(head -> fault("That head cannot be checked: retention has removed its link."));
      if (database.exists("select from audit_links where position <= ? limit 1", from)) {
        fault("There are links before the chain's start.");
      }
      checkStrays(from);
      if (database.exists(
          "select from audit_outbox join audit_events on id = record_id where source = 'lintel' and occurred_at < ? limit 1",
          clock.instant().minus(PATIENCE))) {
        fault(
            "Records have waited over an hour to be chained, and could be changed unnoticed. Is a server running?");
      }
      long waiting =
          database.list("select count(*) as n from audit_outbox", row -> row.bigNumber("n")).get(0);
      return new Result(records, waiting, here(), faults, faultCount);
    }

    private boolean check(Row row) {
      Chain.Link link = Chain.Link.from(row);
      if (link.position() != position + 1) {
        missing(link.position() - 1);
      } else if (!chain.follows(hash, link)) {
        fault("Link " + link.position() + " was changed, or the one before it.");
      }
      if (row.optionalText("id") == null) {
        fault("Record " + link.recordId() + " is missing.");
      } else if (!isIntact(row, link.digests())) {
        fault("Record " + link.recordId() + " was changed.");
      }
      records++;
      moveTo(link.position(), link.hash());
      return true;
    }

    private boolean isIntact(Row row, byte[] linked) {
      byte[] found = chain.digests(row);
      return Chain.agree(Chain.Part.LASTING, linked, found)
          && (Chain.agree(Chain.Part.ORIGIN, linked, found) || row.flag("origin_erased"))
          && (Chain.agree(Chain.Part.PERSONAL, linked, found) || row.flag("personal_erased"));
    }

    private void checkEnd(Chain.Mark head) {
      if (head.position() > position) {
        missing(head.position());
      } else if (head.position() < position || !Arrays.equals(head.hash(), hash)) {
        fault("The chain does not end where its mark says.");
      }
    }

    private void checkStrays(long from) {
      database
          .list(
              """
              select id from audit_events e
              where not exists (select from audit_links where record_id = e.id and position > ?)
                and not exists (select from audit_outbox where record_id = e.id)
              order by id limit 10000
              """,
              row -> row.bigNumber("id"),
              from)
          .forEach(id -> fault("Record " + id + " is not in the chain."));
    }

    private Optional<Chain.Mark> mark(String table, String end) {
      List<Chain.Mark> marks = database.list("select * from " + table, Chain.Mark::from);
      if (marks.size() != 1 || !chain.isGenuine(table, marks.get(0))) {
        fault("The mark of the chain's " + end + " was changed or removed.");
        return Optional.empty();
      }
      return Optional.of(marks.get(0));
    }

    private void moveTo(long next, byte[] nextHash) {
      position = next;
      hash = nextHash;
      earlierHead
          .filter(head -> head.startsWith(next + ":") && !head.equals(here()))
          .ifPresent(head -> fault("Link " + next + " is not the one that it was."));
    }

    private String here() {
      return position + ":" + HexFormat.of().formatHex(hash);
    }

    private void missing(long last) {
      fault(
          last == position + 1
              ? "Link " + last + " is missing."
              : "Links " + (position + 1) + " to " + last + " are missing.");
    }

    private void fault(String what) {
      if (faultCount++ < MOST_SHOWN) {
        faults.add(what);
      }
    }
  }
}
