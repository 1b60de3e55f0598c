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
  View list(ConsoleRequest console) {
    Table table = Table.of(console, ROUTE);
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "legal document", table, LegalPages::key);
    return View.of(SECTION, SECTION)
        .lead("The current version of each. People are asked at their next sign-in.")
        .action(console.mayChange(), Inline.primary("Publish a document", ROUTE + "/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Title",
                    document ->
                        List.of(
                            Inline.link(
                                document.path("title"),
                                ROUTE + ConsoleRequest.route(key(document))),
                            Inline.aside(document.path("type"))))
                .text("Version", "version")
                .text("Language", "language")
                .pieces(
                    "Acceptance",
                    document ->
                        List.of(
                            Inline.badge(
                                document.path("required").asBoolean() ? "required" : "optional"),
                            mark.apply(document)))
                .time("Published", "published_at")
                .empty(
                    "There is none. Publish your terms or privacy notice, and Lintel keeps who accepted which version."));
  }

  @GetMapping("/{key}")
  View show(ConsoleRequest console, @PathVariable String key) {
    JsonNode document = find(console, key);
    View view =
        View.of(SECTION, document.path("title").asString())
            .under(SECTION, ROUTE)
            .managed(ManifestBadges.has(managed, "legal document", key))
            .action(
                console.mayChange(),
                Inline.primary(
                    "Publish a new version",
                    Urls.withQuery(ROUTE + "/-/new", Map.of("after", key))))
            .add(
                null,
                new Facts()
                    .add("Type", document.path("type"))
                    .add("Version", document.path("version"))
                    .add("Language", document.path("language"))
                    .add("Must be accepted", document.path("required"))
                    .add("Published", Inline.time(document.path("published_at")))
                    .add("Address", Inline.code(document.path("url"))));
    return document.has("text")
        ? view.add("prose", "Text", document.path("text").asString())
        : view;
  }

  @Editable("/-/new")
  View publish(ConsoleRequest console) {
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
    if (!console.isPost() && !console.parameter("after").isEmpty()) {
      form.fill(((ObjectNode) find(console, console.parameter("after"))).without("version"));
    }
    return forms.run(
        console,
        View.of(SECTION, "Publish a document")
            .under(SECTION, ROUTE)
            .lead("Everyone is asked to accept a new version. It cannot be taken back."),
        form,
        body -> {
          console.post(ROUTE, body);
          return View.done(ROUTE, "The document is published.");
        });
  }

  private static JsonNode find(ConsoleRequest console, String key) {
    return console.all(ROUTE).stream()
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
