package dev.lintel.base.db;

import dev.lintel.base.jobs.Job;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Deletes expired rows in short batches, skipping those that a request or a node is holding. */
@Component
public final class Purge {
  private static final int BATCH = 1000;

  private final Database database;
  private final Clock clock;
  private final List<Expiring> expiring;

  Purge(Database database, Clock clock, List<Expiring> expiring) {
    this.database = database;
    this.clock = clock;
    this.expiring = expiring;
  }

  public void run() {
    expiring.stream().flatMap(feature -> feature.tables().stream()).forEach(this::purge);
  }

  @Bean
  Job purgeJob() {
    return new Job("purge", Duration.ofMinutes(1), this::run);
  }

  private void purge(String table) {
    String sql =
        """
        delete from %1$s where ctid = any(array(
          select ctid from %1$s where expires_at < ? limit %2$d for update skip locked))
        """
            .formatted(table, BATCH);
    Instant now = clock.instant();
    int deleted;
    do {
      deleted = database.inJob(() -> database.update(sql, now));
    } while (deleted == BATCH && !Thread.currentThread().isInterrupted());
  }
}
