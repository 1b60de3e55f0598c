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
  View list(ConsoleRequest console) {
    return View.of(SECTION, SECTION)
        .action(
            console.mayChange(), Inline.primary("Import a spreadsheet", console.here() + "/-/new"))
        .add(
            null,
            Table.of(console, console.here())
                .column(
                    "What",
                    job ->
                        Inline.link(
                            (job.path("dry_run").asBoolean() ? "Preview of " : "Import of ")
                                + rows(job.path("total").asInt()),
                            console.here() + ConsoleRequest.route(job.path("id"))))
                .time("Started", "created_at")
                .badge("Status", "status")
                .empty(
                    "Nothing has been imported. Save your list of people as CSV; you see a preview before anything changes."));
  }

  @Editable("/-/new")
  View upload(ConsoleRequest console) {
    return forms.run(
        console,
        View.of(SECTION, "Import a spreadsheet")
            .under(SECTION, console.up(2))
            .lead("Its people become pending members. No mail is sent until you invite them."),
        new Form(
            "Show a preview",
            console.up(2),
            new Field("file", "file", "CSV file")
                .required()
                .hint(
                    "With the column email and, if you like, given_name, family_name and roles.")),
        body ->
            View.done(
                console.up(2)
                    + ConsoleRequest.route(
                        console
                            .upload("POST", console.up(2), Map.of("dry_run", "true"))
                            .path("id")),
                "Nothing is changed until you confirm."));
  }

  @GetMapping("/{id}")
  View show(ConsoleRequest console) {
    JsonNode job = console.get(console.here());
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
        .under(SECTION, console.up(1))
        .badge(Inline.badge(job.path("status")))
        .action(
            console.mayChange() && done && preview,
            new Inline("post", "Import now", console.here() + "/confirmation", "primary"))
        .action(
            console.mayChange() && done && !preview,
            Inline.primary("Invite them", console.in("invitations", "imported")))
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
                    console,
                    console.here() + "/rows",
                    Field.anyOf(
                        "result", "Result", "created", "updated", "unchanged", "skipped", "failed"))
                .text("Row", "row")
                .text("Email", "email")
                .pieces(
                    "Result",
                    row ->
                        List.of(
                            Inline.badge(row.path("result")), Inline.aside(row.path("message"))))
                .empty("No row has had its turn yet."));
  }

  @PostMapping("/{id}/confirmation")
  View confirm(ConsoleRequest console) {
    console.post(console.here(), Map.of());
    return View.done(console.up(1), "The import has started. You can leave this page.");
  }

  private static String rows(int count) {
    return Values.count(count) + (count == 1 ? " row" : " rows");
  }
}
