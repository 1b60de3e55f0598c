package dev.lintel.trail.audit;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** Removes the oldest records with the owner's rights, and moves the chain's start past them. */
@Service
public final class Retention {
  private static final String OLDEST =
      "select * from audit_links where position > (select max(position) from audit_start) order by position limit 2000";

  private final Chain chain;
  private final Audit audit;
  private final Database runtime;
  private final Settings settings;
  private final Clock clock;

  Retention(Chain chain, Audit audit, Database runtime, Settings settings, Clock clock) {
    this.chain = chain;
    this.audit = audit;
    this.runtime = runtime;
    this.settings = settings;
    this.clock = clock;
  }

  /** Returns how many records have gone. */
  public long purge() {
    if (!hasRights()) {
      throw new OperatorError(
          "LINTEL_DATABASE_OWNER_URL must be set: the server's role cannot delete records.");
    }
    Instant limit = clock.instant().minus(settings.get(Setting.AUDIT_RETENTION));
    if (!runtime.exists("select from (" + OLDEST + ") oldest where linked_at < ? limit 1", limit)) {
      return 0;
    }
    long purged = 0;
    try (Database owner =
        new Database(
            settings
                .find(Setting.DATABASE_OWNER_URL)
                .orElseGet(() -> settings.get(Setting.DATABASE_URL)),
            2)) {
      int step;
      do {
        step = owner.transaction(() -> purgeSome(owner, limit));
        purged += step;
      } while (step > 0 && !Thread.currentThread().isInterrupted());
    } finally {
      if (purged > 0) {
        audit.recordAlone(
            Event.of("audit.purged", Actor.SYSTEM, "audit", null)
                .with("count", purged)
                .with("older_than", limit));
      }
    }
    return purged;
  }

  /** A server without the owner's URL leaves it to {@code lintel audit purge}. */
  @Bean
  Job retentionJob() {
    return new Job(
        "audit retention",
        Duration.ofHours(1),
        () -> {
          if (hasRights()) {
            purge();
          }
        });
  }

  private boolean hasRights() {
    return settings.find(Setting.DATABASE_OWNER_URL).isPresent()
        || runtime.exists("select where has_table_privilege('audit_events', 'delete')");
  }

  /** Only a genuine link counts, so that a forged or backdated one cannot have a record purged. */
  private int purgeSome(Database owner, Instant limit) {
    owner.lock("audit retention");
    byte[] hash =
        owner.find("select hash from audit_start", row -> row.bytes("hash")).orElse(new byte[0]);
    List<Chain.Link> expired = new ArrayList<>();
    for (Chain.Link link : owner.list(OLDEST, Chain.Link::from)) {
      if (link.linkedAt().isBefore(limit) && chain.follows(hash, link)) {
        expired.add(link);
      }
      hash = link.hash();
    }
    if (expired.isEmpty()) {
      return 0;
    }
    Chain.Link cut = expired.get(expired.size() - 1);
    Chain.Mark start = chain.mark("audit_start", cut.position(), cut.hash());
    owner.update(
        "update audit_start set position = ?, hash = ?, mac = ?",
        start.position(),
        start.hash(),
        start.mac());
    owner.update("delete from audit_links where position <= ?", cut.position());
    return owner.update(
        "delete from audit_events where id = any(?::bigint[])",
        expired.stream().map(Chain.Link::recordId).toList());
  }
}
