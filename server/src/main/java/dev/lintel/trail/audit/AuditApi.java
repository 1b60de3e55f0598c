package dev.lintel.trail.audit;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Batch;
import dev.lintel.base.api.Bodies;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Large;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.api.RouteScope;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Entry;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The trail's routes. */
@RestController
@RequestMapping(Routes.API)
final class AuditApi {
  record Export(Filter filter, String format) {
    static Export read(Fields fields) {
      return new Export(
          Filter.read(fields), fields.optional("format", Exports.FORMAT).orElse("csv"));
    }
  }

  private final Trail trail;
  private final Exports exports;
  private final Ingestion ingestion;

  AuditApi(Trail trail, Exports exports, Ingestion ingestion) {
    this.trail = trail;
    this.exports = exports;
    this.ingestion = ingestion;
  }

  @GetMapping({"/audit-events", "/tenants/{t}/audit-events"})
  @Allowed(Who.STAFF)
  Listing<RecordView> list(RouteScope in, Query<Filter> query, Paging paging) {
    return trail.page(in, query.read(), paging);
  }

  @GetMapping({"/audit-events/export", "/tenants/{t}/audit-events/export"})
  @Allowed(Who.STAFF)
  void export(RouteScope in, Query<Export> query, HttpServletResponse response) throws IOException {
    Export export = query.read();
    exports.send(in, export.filter(), export.format(), response);
  }

  @PostMapping("/audit-events")
  @Allowed(Who.SERVICE)
  ResponseEntity<Ingestion.Receipt> add(Caller caller, Body<Entry> body) {
    Batch.Outcome outcome = ingestion.take(sender(caller), List.of(body.json())).get(0);
    if (outcome.result() == null) {
      throw new Problem(
          outcome.status(), requireNonNull(outcome.code()), requireNonNull(outcome.detail()));
    }
    return ResponseEntity.status(outcome.status()).body((Ingestion.Receipt) outcome.result());
  }

  @PostMapping("/audit-events/batch")
  @Allowed(Who.SERVICE)
  Batch addMany(Caller caller, @Large(kilobytes = 1024) Bodies<Entry> body) {
    return new Batch(ingestion.take(sender(caller), body.json().items()));
  }

  /** {@link Ingestion} runs the same reader with the real sender and tenants. */
  Entry readEvent(Fields fields) {
    return ingestion.read(fields, new Ingestion.Sender("", null), name -> Optional.empty());
  }

  private static Ingestion.Sender sender(Caller caller) {
    return new Ingestion.Sender("client:" + caller.actor().id(), caller.tenantId());
  }
}
