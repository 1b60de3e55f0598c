package dev.lintel.ui.console;

import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The documents that people accept. */
@Controller
@RequestMapping(Routes.ADMIN + "/legal-documents")
@Allowed(Who.CONSOLE)
final class LegalPages {
  private static final String SECTION = "Legal documents";
  private static final String ROUTE = "/legal-documents";

  private final Forms forms;
  private final Managed managed;

  LegalPages(Forms forms, Managed managed) {
    this.forms = forms;
    this.managed = managed;
  }

  @GetMapping
  View list(Desk desk) {
    Table table = Table.of(desk, ROUTE);
    Function<JsonNode, Piece> mark = Marks.of(managed, "legal document", table, LegalPages::key);
    return View.of(SECTION, SECTION)
        .lead("The current version of each. People are asked at their next sign-in.")
        .action(desk.mayChange(), Piece.primary("Publish a document", ROUTE + "/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Title",
                    document ->
                        List.of(
                            Piece.link(document.path("title"), ROUTE + Desk.route(key(document))),
                            Piece.aside(document.path("type"))))
                .text("Version", "version")
                .text("Language", "language")
                .pieces(
                    "Acceptance",
                    document ->
                        List.of(
                            Piece.badge(
                                document.path("required").asBoolean() ? "required" : "optional"),
                            mark.apply(document)))
                .time("Published", "published_at")
                .empty(
                    "There is none. Publish your terms or privacy notice, and Lintel keeps who accepted which version."));
  }

  @GetMapping("/{key}")
  View show(Desk desk, @PathVariable String key) {
    JsonNode document = find(desk, key);
    View view =
        View.of(SECTION, document.path("title").asString())
            .under(SECTION, ROUTE)
            .managed(Marks.has(managed, "legal document", key))
            .action(
                desk.mayChange(),
                Piece.primary(
                    "Publish a new version",
                    Urls.withQuery(ROUTE + "/-/new", Map.of("after", key))))
            .add(
                null,
                new Facts()
                    .add("Type", document.path("type"))
                    .add("Version", document.path("version"))
                    .add("Language", document.path("language"))
                    .add("Must be accepted", document.path("required"))
                    .add("Published", Piece.time(document.path("published_at")))
                    .add("Address", Piece.code(document.path("url"))));
    return document.has("text")
        ? view.add("prose", "Text", document.path("text").asString())
        : view;
  }

  @Editable("/-/new")
  View publish(Desk desk) {
    Form form =
        new Form(
            "Publish",
            ROUTE,
            Field.text("title", "Title").required(),
            Field.text("type", "Type")
                .required()
                .hint(
                    "Such as terms or privacy. A later version of a type takes the place of the earlier."),
            Field.text("version", "Version")
                .required()
                .hint("Give another language of the same version the same one."),
            Field.text("language", "Language").preset("en"),
            Field.text("url", "Address").hint("Where it can be read. Or give its text."),
            new Field("prose", "text", "Text"),
            Field.flag("required", "No one gets in without accepting it").preset("on"));
    if (!desk.isPost() && !desk.parameter("after").isEmpty()) {
      form.fill(((ObjectNode) find(desk, desk.parameter("after"))).without("version"));
    }
    return forms.run(
        desk,
        View.of(SECTION, "Publish a document")
            .under(SECTION, ROUTE)
            .lead("Everyone is asked to accept a new version. It cannot be taken back."),
        form,
        body -> {
          desk.post(ROUTE, body);
          return View.done(ROUTE, "The document is published.");
        });
  }

  private static JsonNode find(Desk desk, String key) {
    return desk.all(ROUTE).stream()
        .filter(document -> key(document).equals(key))
        .findFirst()
        .orElseThrow(() -> Problem.notFound("current document"));
  }

  private static String key(JsonNode document) {
    return Stream.of("type", "version", "language")
        .map(part -> document.path(part).asString())
        .collect(Collectors.joining(":"));
  }
}
