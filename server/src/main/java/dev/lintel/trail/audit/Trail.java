package dev.lintel.trail.audit;

import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.RouteScope;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Formats;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Reads the trail, newest first. Each reading is on record before anything is shown. */
@Service
public final class Trail {
  private static final int EXPORT_BATCH = 200;

  private record Cursor(Instant time, long position) {
    static Cursor parse(String cursor) {
      String[] parts = cursor.split(" ", 2);
      return new Cursor(Formats.time(parts[0]), Long.parseLong(parts[parts.length - 1]));
    }
  }

  private final Database database;
  private final Audit audit;

  Trail(Database database, Audit audit) {
    this.database = database;
    this.audit = audit;
  }

  public Listing<RecordView> page(RouteScope reader, Filter filter, Paging paging) {
    List<RecordView> rest = read(reader, filter, paging.after(Cursor::parse), paging.rowsNeeded());
    record("audit.read", reader, filter);
    return paging.page(rest.stream(), RecordView::cursor);
  }

  /** It is read in batches as it is consumed, so a slow reader holds no connection. */
  Stream<RecordView> all(RouteScope reader, Filter filter) {
    List<RecordView> first = read(reader, filter, Optional.empty(), EXPORT_BATCH);
    record("audit.exported", reader, filter);
    return Stream.iterate(
            first,
            batch -> !batch.isEmpty(),
            batch ->
                read(
                    reader,
                    filter,
                    Optional.of(Cursor.parse(batch.get(batch.size() - 1).cursor())),
                    EXPORT_BATCH))
        .flatMap(List::stream);
  }

  private List<RecordView> read(
      RouteScope reader, Filter filter, Optional<Cursor> after, int limit) {
    UUID tenantId = reader.tenantId();
    Where where = filter.where().andIfPresent("tenant_id = ?", Optional.ofNullable(tenantId));
    after.ifPresent(
        cursor -> where.and("(occurred_at, id) < (?, ?)", cursor.time(), cursor.position()));
    Supplier<List<RecordView>> query =
        () ->
            where.list(
                database,
                "select * from audit_events",
                "occurred_at desc, id desc",
                limit,
                row -> RecordView.of(row, reader));
    return tenantId == null ? database.acrossTenants(query) : database.inTenant(tenantId, query);
  }

  private void record(String action, RouteScope reader, Filter filter) {
    audit.recordAlone(
        Event.of(action, reader.actor(), "audit", null)
            .in(reader.tenantId())
            .withTyped("filter", filter)
            .with("masked", !RecordView.isUnmasked(reader)));
  }
}
