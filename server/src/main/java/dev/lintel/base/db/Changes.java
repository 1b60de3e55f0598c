package dev.lintel.base.db;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.lintel.base.jobs.Job;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * Keeps the nodes' caches in step. A change counts up its topic's revision in the same transaction,
 * and every node polls the revisions. Unlike LISTEN, polling misses nothing during a reconnect and
 * works through a transaction pooler.
 */
@Component
public final class Changes {
  private final Database database;
  private final Map<String, String> seen = new ConcurrentHashMap<>();
  private final Map<String, AtomicLong> generations = new ConcurrentHashMap<>();

  Changes(Database database) {
    this.database = database;
  }

  /** This node sees the change at commit, the others within a second. */
  public void announce(String topic) {
    database.update(
        """
        insert into revisions values (?, 1)
        on conflict (topic) do update set revision = revisions.revision + 1
        """,
        topic);
    database.afterCommit(generation(topic)::incrementAndGet);
  }

  /**
   * A value that is loaded again after each change to the topic. Do not use it in the transaction
   * that makes such a change: it shows what is committed.
   */
  public <T> Supplier<T> cached(String topic, Supplier<T> loader) {
    record Loaded<T>(long generation, T value) {}
    AtomicLong generation = generation(topic);
    AtomicReference<Loaded<T>> last = new AtomicReference<>();
    return () -> {
      // Read before loading: a change that lands during the load then forces another.
      long current = generation.get();
      Loaded<T> loaded = last.get();
      if (loaded == null || loaded.generation() != current) {
        loaded = new Loaded<>(current, loader.get());
        last.set(loaded);
      }
      return loaded.value();
    };
  }

  /** Like {@link #cached}, for values that are loaded one by one. It holds at most 20,000. */
  public <K, V> Function<K, V> cachedByKey(String topic, Function<K, V> loader) {
    Supplier<LoadingCache<K, V>> cache =
        cached(
            topic,
            () -> Caffeine.newBuilder().maximumSize(20_000).softValues().build(loader::apply));
    return key -> cache.get().get(key);
  }

  @Bean
  Job changeNotices() {
    return new Job("change notices", Duration.ofMillis(500), this::poll);
  }

  /** Looks for other nodes' changes. */
  public void poll() {
    var revisions =
        database.list(
            "select topic, revision from revisions",
            row -> Map.entry(row.text("topic"), row.text("revision")));
    for (var revision : revisions) {
      if (!revision.getValue().equals(seen.put(revision.getKey(), revision.getValue()))) {
        generation(revision.getKey()).incrementAndGet();
      }
    }
  }

  private AtomicLong generation(String topic) {
    return generations.computeIfAbsent(topic, key -> new AtomicLong());
  }
}
