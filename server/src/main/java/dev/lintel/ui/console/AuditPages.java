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
      Inline time,
      String action,
      boolean failed,
      @Nullable String source,
      String actor,
      Facts facts,
      List<Change> changes) {}

  /** {@code table} supplies only the filters, the paging and the text for an empty list. */
  public record Records(Table table, List<Line> lines) {}

  @GetMapping({"/audit-events", "/tenants/{t}/audit-events"})
  View list(ConsoleRequest console) {
    Table table =
        Table.of(
                console,
                console.here(),
                Field.anyOf("action", "Action", Catalogue.names().toArray(String[]::new)),
                Field.anyOf("outcome", "Outcome", "success", "failure"),
                Field.text("actor", "Actor's id"),
                Field.text("user_id", "About the person (id)"),
                Field.text("resource", "Resource's id"),
                Field.text("trace_id", "Trace id"),
                new Field("date", "from", "From"),
                new Field("date", "to", "Before"))
            .empty("Nothing is on record yet. Every change and sign-in will appear here.");
    String export = Urls.withQuery(console.here() + "/export", console.query(FILTERS));
    return View.of(TITLE, TITLE)
        .lead(
            table.items().stream().anyMatch(record -> record.path("masked").asBoolean())
                ? "Your role sees addresses and personal details as ***. Reading is itself recorded."
                : "Who did what, newest first. Reading is itself recorded.")
        .action(true, Inline.button("Export CSV", export))
        .action(
            true,
            Inline.button("Export JSON Lines", Urls.withQuery(export, Map.of("format", "jsonl"))))
        .add("trail", null, records(console, table));
  }

  @GetMapping({"/audit-events/export", "/tenants/{t}/audit-events/export"})
  View export(ConsoleRequest console) {
    return console.download(
        console.here(),
        console.query(Stream.concat(FILTERS.stream(), Stream.of("format")).toList()));
  }

  static Records latest(ConsoleRequest console, Map<String, String> query) {
    return records(
        console,
        Table.of(console.get(console.in("audit-events"), query).path("items"))
            .empty("Nothing is on record yet."));
  }

  private static Records records(ConsoleRequest console, Table table) {
    return new Records(table, table.items().stream().map(record -> line(console, record)).toList());
  }

  private static Line line(ConsoleRequest console, JsonNode record) {
    String about = record.path("user_id").asString("");
    Facts facts =
        new Facts()
            .add(
                "Actor", Inline.text(record.at("/actor/type")), Inline.code(record.at("/actor/id")))
            .add(
                "Impersonated by",
                record.has("impersonator") ? name(console, record.path("impersonator")) : "")
            .add(
                "About",
                about.isEmpty()
                    ? Inline.NONE
                    : console.nameOf(about).equals(about)
                        ? Inline.code(about)
                        : Inline.link(console.nameOf(about), console.personRoute(about)))
            .add(
                "Resource",
                Inline.text(record.at("/resource/type")),
                Inline.code(record.at("/resource/id")))
            .add("Tenant", Inline.code(record.path("tenant_id")).when(console.tenant().isEmpty()));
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
        Inline.link(
            record.path("trace_id"),
            Urls.withQuery(
                console.in("audit-events"),
                Map.of("trace_id", record.path("trace_id").asString("")))));
    return new Line(
        Inline.time(record.path("occurred_at")),
        record.path("action").asString(),
        Values.is(record, "outcome", "failure"),
        Values.is(record, "source", "lintel") ? null : record.path("source").asString(),
        name(console, record.path("actor")),
        facts,
        changes(
            record.path("before"),
            record.path("after"),
            Values.texts(record.at("/details/changed"))));
  }

  private static String name(ConsoleRequest console, JsonNode actor) {
    String id = actor.path("id").asString("");
    return id.isEmpty()
        ? actor.path("type").asString()
        : Values.is(actor, "type", "user") && Formats.id(id).isPresent() ? console.nameOf(id) : id;
  }

  /**
   * A masked value looks the same before and after, so the record's list of changed fields is used
   * too.
   */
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
