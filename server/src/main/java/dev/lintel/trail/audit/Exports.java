package dev.lintel.trail.audit;

import dev.lintel.base.api.RouteScope;
import dev.lintel.base.api.Spreadsheet;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Sends all records that match as one file. */
@Service
public final class Exports {
  public static final Function<String, String> FORMAT = Formats.oneOf(List.of("csv", "jsonl"));

  private static final List<String> COLUMNS =
      List.of(
          "occurred_at",
          "source",
          "id",
          "action",
          "outcome",
          "actor/type",
          "actor/id",
          "impersonator/type",
          "impersonator/id",
          "tenant_id",
          "user_id",
          "resource/type",
          "resource/id",
          "before",
          "after",
          "details",
          "ip_address",
          "user_agent",
          "trace_id");

  private final Trail trail;

  Exports(Trail trail) {
    this.trail = trail;
  }

  public void send(RouteScope reader, Filter filter, String format, HttpServletResponse response)
      throws IOException {
    Iterator<RecordView> records = trail.all(reader, filter).iterator();
    if (format.equals("csv")) {
      Spreadsheet sheet =
          new Spreadsheet(
              response,
              "audit-events.csv",
              COLUMNS.stream().map(column -> column.replace('/', '_')).toList());
      while (records.hasNext()) {
        ObjectNode record = Json.tree(records.next());
        sheet.add(
            COLUMNS.stream()
                .map(column -> record.at("/" + column))
                .map(cell -> cell.isContainer() ? cell.toString() : cell.asString("")));
      }
      sheet.finish();
    } else {
      response.setContentType("application/x-ndjson");
      response.setHeader("Content-Disposition", "attachment; filename=\"audit-events.jsonl\"");
      OutputStream out = response.getOutputStream();
      while (records.hasNext()) {
        out.write(Json.MAPPER.writeValueAsBytes(records.next()));
        out.write('\n');
      }
    }
  }
}
