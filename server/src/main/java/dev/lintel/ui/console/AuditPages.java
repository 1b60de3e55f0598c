package dev.lintel.ui.console;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.base.recording.Catalogue;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** The audit trail, with what was before and after. */
@Controller
@RequestMapping(Routes.ADMIN)
@Allowed(Who.CONSOLE)
final class AuditPages {
  private static final String TITLE = "Audit trail";
  private static final List<String> FILTERS =
      List.of("action", "outcome", "actor", "user_id", "resource", "trace_id", "from", "to");

  public record Change(String field, String before, String after) {}

  public record Line(
      Piece time,
      String action,
      boolean failed,
      @Nullable String source,
      String actor,
      Facts facts,
      List<Change> changes) {}

  /** The table has its filters, its paging and its word for an empty one. */
  public record Records(Table table, List<Line> lines) {}

  @GetMapping({"/audit-events", "/tenants/{t}/audit-events"})
  View list(Desk desk) {
    Table table =
        Table.of(
                desk,
                desk.here(),
                Field.anyOf("action", "Action", Catalogue.names().toArray(String[]::new)),
                Field.anyOf("outcome", "Outcome", "success", "failure"),
                Field.text("actor", "Actor's id"),
                Field.text("user_id", "About the person (id)"),
                Field.text("resource", "Resource's id"),
                Field.text("trace_id", "Trace id"),
                new Field("date", "from", "From"),
                new Field("date", "to", "Before"))
            .empty("Nothing is on record yet. Every change and sign-in will appear here.");
    String export = Urls.withQuery(desk.here() + "/export", desk.query(FILTERS));
    return View.of(TITLE, TITLE)
        .lead(
            table.items().stream().anyMatch(record -> record.path("masked").asBoolean())
                ? "Your role sees addresses and personal details as ***. Reading is itself recorded."
                : "Who did what, newest first. Reading is itself recorded.")
        .action(true, Piece.button("Export CSV", export))
        .action(
            true,
            Piece.button("Export JSON Lines", Urls.withQuery(export, Map.of("format", "jsonl"))))
        .add("trail", null, records(desk, table));
  }

  @GetMapping({"/audit-events/export", "/tenants/{t}/audit-events/export"})
  View export(Desk desk) {
    return desk.download(
        desk.here(), desk.query(Stream.concat(FILTERS.stream(), Stream.of("format")).toList()));
  }

  static Records latest(Desk desk, Map<String, String> query) {
    return records(
        desk,
        Table.of(desk.get(desk.in("audit-events"), query).path("items"))
            .empty("Nothing is on record yet."));
  }

  private static Records records(Desk desk, Table table) {
    return new Records(table, table.items().stream().map(record -> line(desk, record)).toList());
  }

  private static Line line(Desk desk, JsonNode record) {
    String about = record.path("user_id").asString("");
    Facts facts =
        new Facts()
            .add("Actor", Piece.text(record.at("/actor/type")), Piece.code(record.at("/actor/id")))
            .add(
                "Impersonated by",
                record.has("impersonator") ? name(desk, record.path("impersonator")) : "")
            .add(
                "About",
                about.isEmpty()
                    ? Piece.NONE
                    : desk.nameOf(about).equals(about)
                        ? Piece.code(about)
                        : Piece.link(desk.nameOf(about), desk.personRoute(about)))
            .add(
                "Resource",
                Piece.text(record.at("/resource/type")),
                Piece.code(record.at("/resource/id")))
            .add("Tenant", Piece.code(record.path("tenant_id")).when(desk.tenant().isEmpty()));
    record
        .path("details")
        .forEachEntry(
            (name, value) ->
                facts.add(
                    name.substring(0, Math.min(1, name.length())).toUpperCase(Locale.ROOT)
                        + name.substring(Math.min(1, name.length())).replace('_', ' '),
                    value));
    facts.add("Address", record.path("ip_address")).add("Browser", record.path("user_agent"));
    facts.add(
        "Trace id",
        Piece.link(
            record.path("trace_id"),
            Urls.withQuery(
                desk.in("audit-events"),
                Map.of("trace_id", record.path("trace_id").asString("")))));
    return new Line(
        Piece.time(record.path("occurred_at")),
        record.path("action").asString(),
        Values.is(record, "outcome", "failure"),
        Values.is(record, "source", "lintel") ? null : record.path("source").asString(),
        name(desk, record.path("actor")),
        facts,
        changes(
            record.path("before"),
            record.path("after"),
            Values.texts(record.at("/details/changed"))));
  }

  private static String name(Desk desk, JsonNode actor) {
    String id = actor.path("id").asString("");
    return id.isEmpty()
        ? actor.path("type").asString()
        : Values.is(actor, "type", "user") && Formats.id(id).isPresent() ? desk.nameOf(id) : id;
  }

  /** A masked value looks the same on both sides, so the record's own list counts too. */
  private static List<Change> changes(JsonNode before, JsonNode after, List<String> changed) {
    return Stream.concat(before.propertyNames().stream(), after.propertyNames().stream())
        .distinct()
        .filter(
            name ->
                !name.equals("updated_at")
                    && (changed.contains(name) || !before.path(name).equals(after.path(name))))
        .map(
            name -> new Change(name, Values.text(before.path(name)), Values.text(after.path(name))))
        .filter(change -> !(change.before() + change.after()).matches("(\\{})*"))
        .sorted(Comparator.comparing(Change::field))
        .toList();
  }
}
