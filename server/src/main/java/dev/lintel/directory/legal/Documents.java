package dev.lintel.directory.legal;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Sort;
import org.springframework.data.jdbc.core.JdbcAggregateOperations;
import org.springframework.data.relational.core.mapping.Embedded;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.stereotype.Service;

/** The stored documents. */
@Service
public final class Documents {
  private static final String TOPIC = "legal documents";

  /** The database numbers a new one. */
  @Table("legal_documents")
  record Stored(@Id @Nullable Long position, @Embedded.Empty Document document) {}

  private final Database database;
  private final JdbcAggregateOperations aggregates;
  private final Changes changes;
  private final Audit audit;
  private final Clock clock;
  private final Supplier<List<Document>> cached;

  Documents(
      Database database,
      JdbcAggregateOperations aggregates,
      Changes changes,
      Audit audit,
      Clock clock) {
    this.database = database;
    this.aggregates = aggregates;
    this.changes = changes;
    this.audit = audit;
    this.clock = clock;
    this.cached = changes.cached(TOPIC, this::load);
  }

  /**
   * Of each type, the version that appeared last. A late translation of an old one changes nothing.
   */
  public List<Edition> current() {
    Instant now = clock.instant();
    Map<String, Map<String, List<Document>>> byType = new TreeMap<>();
    for (Document document : cached.get()) {
      if (!requireNonNull(document.publishedAt()).isAfter(now)) {
        byType
            .computeIfAbsent(document.type(), type -> new LinkedHashMap<>())
            .computeIfAbsent(document.version(), version -> new ArrayList<>())
            .add(document);
      }
    }
    return byType.values().stream()
        .map(versions -> new Edition(List.copyOf(versions.values()).get(versions.size() - 1)))
        .toList();
  }

  /** Adds a document, or corrects one without asking anyone again. Returns whether it is new. */
  public boolean save(Document document, Actor actor) {
    return database.transaction(
        () -> {
          database.lock(TOPIC);
          Optional<Stored> stored =
              stored().filter(old -> old.document().key().equals(document.key())).findFirst();
          Document before = stored.map(Stored::document).orElse(null);
          Instant kept = before == null ? clock.instant() : requireNonNull(before.publishedAt());
          aggregates.save(
              new Stored(stored.map(Stored::position).orElse(null), document.publishedAtOr(kept)));
          audit.record(Event.saved(actor, "legal_document", document.key(), before, document));
          changes.announce(TOPIC);
          return before == null;
        });
  }

  /** Oldest first; of those published at once, in the order in which they were added. */
  public List<Document> load() {
    return stored().map(Stored::document).toList();
  }

  private Stream<Stored> stored() {
    return aggregates.findAll(Stored.class, Sort.by("document.publishedAt", "position")).stream();
  }
}
