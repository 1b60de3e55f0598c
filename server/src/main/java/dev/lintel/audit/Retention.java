package dev.lintel.audit;

import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Database;
import dev.lintel.platform.Job;
import dev.lintel.platform.OperatorError;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** Removes the oldest records with the owner's rights, and moves the chain's start past them. */
@Service
public final class Retention {
  private static final int BATCH = 2000;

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
    if (!runtime.exists(
        "select from (select * from audit_links order by position limit 1) oldest where linked_at < ?",
        limit)) {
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

  /** It cuts only at a genuine link, so that a backdated one cannot have younger records purged. */
  private int purgeSome(Database owner, Instant limit) {
    owner.lock("audit retention");
    byte[] hash =
        owner.find("select hash from audit_start", row -> row.bytes("hash")).orElse(new byte[0]);
    Chain.Link cut = null;
    for (Chain.Link link :
        owner.list(
            "select * from audit_links order by position limit ?", Chain.Link::from, BATCH)) {
      if (link.linkedAt().isBefore(limit) && chain.follows(hash, link)) {
        cut = link;
      }
      hash = link.hash();
    }
    if (cut == null) {
      return 0;
    }
    Chain.Mark start = chain.mark("audit_start", cut.position(), cut.hash());
    owner.update("delete from audit_start");
    owner.update(
        "insert into audit_start values (?, ?, ?)", start.position(), start.hash(), start.mac());
    return owner.update(
        """
        with links as (delete from audit_links where position <= ? returning record_id)
        delete from audit_events where id = any(array(select record_id from links))
        """,
        cut.position());
  }
}
