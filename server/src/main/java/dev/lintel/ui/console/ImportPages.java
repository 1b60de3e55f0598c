package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** A spreadsheet of people: first what would happen, and then the import itself. */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants/{t}/imports")
@Allowed(Who.CONSOLE)
final class ImportPages {
  private static final String SECTION = "Imports";

  public record Progress(int done, int total, boolean running, String text) {}

  private final Forms forms;

  ImportPages(Forms forms) {
    this.forms = forms;
  }

  @GetMapping
  View list(Desk desk) {
    return View.of(SECTION, SECTION)
        .action(desk.mayChange(), Piece.primary("Import a spreadsheet", desk.here() + "/-/new"))
        .add(
            null,
            Table.of(desk, desk.here())
                .column(
                    "What",
                    job ->
                        Piece.link(
                            (job.path("dry_run").asBoolean() ? "Preview of " : "Import of ")
                                + rows(job.path("total").asInt()),
                            desk.here() + Desk.route(job.path("id"))))
                .time("Started", "created_at")
                .badge("Status", "status")
                .empty(
                    "Nothing has been imported. Save your list of people as CSV; you see a preview before anything changes."));
  }

  @Editable("/-/new")
  View upload(Desk desk) {
    return forms.run(
        desk,
        View.of(SECTION, "Import a spreadsheet")
            .under(SECTION, desk.up(2))
            .lead("Its people become pending members. No mail is sent until you invite them."),
        new Form(
            "Show a preview",
            desk.up(2),
            new Field("file", "file", "CSV file")
                .required()
                .hint(
                    "With the column email and, if you like, given_name, family_name and roles.")),
        body ->
            View.done(
                desk.up(2)
                    + Desk.route(
                        desk.upload("POST", desk.up(2), Map.of("dry_run", "true")).path("id")),
                "Nothing is changed until you confirm."));
  }

  @GetMapping("/{id}")
  View show(Desk desk) {
    JsonNode job = desk.get(desk.here());
    boolean preview = job.path("dry_run").asBoolean();
    boolean done = Values.is(job, "status", "done");
    int processed = job.path("processed").asInt();
    Facts counts = new Facts();
    job.path("counts")
        .forEachEntry(
            (result, count) ->
                counts.add(
                    (preview ? "Would be " : "Rows ") + result.replace("failed", "refused"),
                    count.asInt() == 0 ? "" : Values.count(count.asInt())));
    counts.add("Notes", String.join(" ", Values.texts(job.path("notes"))));
    return View.of(SECTION, preview ? "Preview of the import" : "Import")
        .under(SECTION, desk.up(1))
        .badge(Piece.badge(job.path("status")))
        .action(
            desk.mayChange() && done && preview,
            new Piece("post", "Import now", desk.here() + "/confirmation", "primary"))
        .action(
            desk.mayChange() && done && !preview,
            Piece.primary("Invite them", desk.in("invitations", "imported")))
        .add(
            "progress",
            null,
            new Progress(
                processed,
                Math.max(1, job.path("total").asInt()),
                Values.is(job, "status", "queued", "running"),
                Values.count(processed) + " of " + rows(job.path("total").asInt())))
        .add(null, counts)
        .add(
            "Rows",
            Table.of(
                    desk,
                    desk.here() + "/rows",
                    Field.anyOf(
                        "result", "Result", "created", "updated", "unchanged", "skipped", "failed"))
                .text("Row", "row")
                .text("Email", "email")
                .pieces(
                    "Result",
                    row ->
                        List.of(Piece.badge(row.path("result")), Piece.aside(row.path("message"))))
                .empty("No row has had its turn yet."));
  }

  @PostMapping("/{id}/confirmation")
  View confirm(Desk desk) {
    desk.post(desk.here(), Map.of());
    return View.done(desk.up(1), "The import has started. You can leave this page.");
  }

  private static String rows(int count) {
    return Values.count(count) + (count == 1 ? " row" : " rows");
  }
}
