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
import java.util.TreeMap;
import java.util.function.Supplier;
import org.springframework.stereotype.Service;

/** The stored documents. */
@Service
public final class Documents {
  private static final String TOPIC = "legal documents";

  private final Database database;
  private final Changes changes;
  private final Audit audit;
  private final Clock clock;
  private final Supplier<List<Document>> cached;

  Documents(Database database, Changes changes, Audit audit, Clock clock) {
    this.database = database;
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
          Document before =
              load().stream()
                  .filter(old -> old.key().equals(document.key()))
                  .findFirst()
                  .orElse(null);
          Instant kept = before == null ? clock.instant() : before.publishedAt();
          database
              .insert("legal_documents")
              .set("type", document.type())
              .set("version", document.version())
              .set("language", document.language())
              .set("title", document.title())
              .set("url", document.url())
              .set("text", document.text())
              .set("required", document.required())
              .set("published_at", document.publishedAt() == null ? kept : document.publishedAt())
              .orUpdate("type, version, language")
              .run();
          audit.record(Event.saved(actor, "legal_document", document.key(), before, document));
          changes.announce(TOPIC);
          return before == null;
        });
  }

  /** Oldest first; of those published at once, in the order in which they were added. */
  public List<Document> load() {
    return database.list(
        "select * from legal_documents order by published_at, position",
        row ->
            new Document(
                row.text("type"),
                row.text("version"),
                row.text("language"),
                row.text("title"),
                row.optionalText("url"),
                row.optionalText("text"),
                row.flag("required"),
                row.time("published_at")));
  }
}
