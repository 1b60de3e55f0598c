package dev.lintel.directory.legal;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.directory.users.Anonymised;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** What people have accepted and withdrawn. Nothing is ever changed: each decision is a new row. */
@Service
public final class Decisions {
  /** A current document, and whether the person has accepted that version. */
  public record Status(Edition edition, boolean accepted) {}

  public record Decision(
      String type,
      String version,
      String language,
      boolean accepted,
      Instant decidedAt,
      @Nullable String clientId,
      @Nullable UUID tenantId,
      @Nullable String ipAddress,
      @Nullable String userAgent) {}

  private final Database database;
  private final Documents documents;
  private final Audit audit;
  private final Clock clock;

  Decisions(Database database, Documents documents, Audit audit, Clock clock) {
    this.database = database;
    this.documents = documents;
    this.audit = audit;
    this.clock = clock;
  }

  /** Costs no query where there are no documents. */
  public List<Status> status(UUID userId) {
    List<Edition> current = documents.current();
    List<Decision> history = current.isEmpty() ? List.of() : history(userId);
    return current.stream()
        .map(edition -> new Status(edition, isAccepted(history, edition.type(), edition.version())))
        .toList();
  }

  /** Newest first. */
  public List<Decision> history(UUID userId) {
    return database.list(
        "select * from legal_decisions where user_id = ? order by id desc",
        row ->
            new Decision(
                row.text("type"),
                row.text("version"),
                row.text("language"),
                row.flag("accepted"),
                row.time("decided_at"),
                row.optionalText("client_id"),
                row.optionalId("tenant_id"),
                row.optionalText("ip_address"),
                row.optionalText("user_agent")),
        userId);
  }

  /** Records a decision unless it changes nothing, so that a double click records only one. */
  public void decide(
      UUID userId,
      Edition edition,
      String language,
      boolean accepted,
      @Nullable String clientId,
      @Nullable UUID tenantId) {
    if (!accepted && edition.isRequired()) {
      throw new Problem(
          409,
          "document_required",
          "A required document cannot be withdrawn; the account can be deleted.");
    }
    Document document = edition.in(language);
    database.inTransaction(
        () -> {
          database.lock("legal decisions of " + userId);
          if (isAccepted(history(userId), edition.type(), edition.version()) != accepted) {
            database
                .insert("legal_decisions")
                .set("user_id", userId)
                .set("type", document.type())
                .set("version", document.version())
                .set("language", document.language())
                .set("accepted", accepted)
                .set("decided_at", clock.instant())
                .set("client_id", clientId)
                .set("tenant_id", tenantId)
                .from(Origin.current())
                .run();
            audit.record(
                Event.of(
                        accepted ? "legal.accepted" : "legal.withdrawn",
                        Actor.user(userId),
                        "legal_document",
                        document.key())
                    .in(tenantId)
                    .with("user_id", userId));
          }
        });
  }

  /** These two columns are the only ones that the running server may change. */
  @EventListener
  void on(Anonymised event) {
    database.update(
        "update legal_decisions set ip_address = null, user_agent = null where user_id = ?",
        event.userId());
  }

  private static boolean isAccepted(List<Decision> history, String type, String version) {
    return history.stream()
        .filter(decision -> decision.type().equals(type))
        .limit(1)
        .anyMatch(last -> last.accepted() && last.version().equals(version));
  }
}
