package dev.lintel.ui.console;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.function.Function;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The APIs that self-registered clients may use. */
@Controller
@RequestMapping(Routes.ADMIN + "/apis")
@Allowed(Who.CONSOLE)
final class ApiPages {
  private static final String SECTION = "APIs";
  private static final String ROUTE = "/apis";

  private final Forms forms;
  private final Managed managed;
  private final boolean registrationIsOff;

  ApiPages(Forms forms, Managed managed, Settings settings) {
    this.forms = forms;
    this.managed = managed;
    this.registrationIsOff = settings.get(Setting.CLIENT_REGISTRATION).equals("off");
  }

  @GetMapping
  View list(ConsoleRequest console) {
    Table table = Table.of(console, ROUTE);
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "api", table, api -> api.path("key").asString());
    return View.of(SECTION, SECTION)
        .lead(
            "MCP servers and other APIs that clients which register themselves may use."
                + (registrationIsOff
                    ? " No client can register yet: set LINTEL_CLIENT_REGISTRATION to open."
                    : ""))
        .action(console.mayChange(), Inline.primary("Add an API", ROUTE + "/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Name",
                    api ->
                        List.of(
                            Inline.link(
                                api.path("name"), ConsoleRequest.route("apis", api.path("key"))),
                            mark.apply(api)))
                .column("Audience", api -> Inline.code(api.path("audience")))
                .pieces(
                    "Scopes",
                    api ->
                        api.path("scopes")
                            .valueStream()
                            .map(scope -> Inline.line(scope.path("name")))
                            .toList())
                .empty("There is none. Add your MCP server with its address and its scopes."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    Form form = form("Add the API");
    form.fields.add(
        1,
        Field.text("key", "Key")
            .required()
            .hint("Names it in routes and manifests, such as notes."));
    return forms.run(
        console,
        View.of(SECTION, "Add an API").under(SECTION, ROUTE),
        form,
        body -> {
          console.post(ROUTE, scopesAsObjects(body));
          return View.done(ROUTE, "The API is added.");
        });
  }

  @Editable("/{key}")
  View edit(ConsoleRequest console) {
    JsonNode api = console.get(console.here());
    return forms.edit(
        console,
        about(api, api.path("name").asString())
            .action(console.mayChange(), Inline.danger("Remove", console.here() + "/delete")),
        form("Save"),
        console.here(),
        ApiPages::scopesAsLines,
        (stored, changes) -> scopesAsObjects(changes));
  }

  @Editable("/{key}/delete")
  View delete(ConsoleRequest console) {
    JsonNode api = console.get(console.up(1));
    return forms.confirm(
        console,
        about(api, "Remove " + api.path("name").asString() + "?")
            .lead(
                "Clients that registered themselves lose the access that people gave them to it."),
        "Remove the API",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done(ROUTE, "The API is removed.");
        });
  }

  private View about(JsonNode api, String title) {
    return View.of(SECTION, title)
        .under(SECTION, ROUTE)
        .managed(ManifestBadges.has(managed, "api", api.path("key").asString()));
  }

  private static Form form(String button) {
    return new Form(
        button,
        ROUTE,
        Field.text("name", "Name")
            .required()
            .hint("People see it when they are asked for consent."),
        Field.text("audience", "Audience")
            .required()
            .hint(
                "The address that clients name as their resource, such as https://mcp.example/mcp. Changing it ends the access that people have given."),
        Field.lines("scopes", "Scopes")
            .hint(
                "One on each line: its name, and then what the consent page says. For example: notes:read Read your notes"));
  }

  private static JsonNode scopesAsLines(JsonNode api) {
    ObjectNode shown = (ObjectNode) api.deepCopy();
    ArrayNode lines = shown.putArray("scopes");
    for (JsonNode scope : api.path("scopes")) {
      lines.add(
          (scope.path("name").asString() + " " + scope.path("description").asString("")).strip());
    }
    return shown;
  }

  private static ObjectNode scopesAsObjects(ObjectNode body) {
    if (body.hasNonNull("scopes")) {
      List<String> lines = Values.texts(body.get("scopes"));
      ArrayNode scopes = body.putArray("scopes");
      for (String line : lines) {
        String[] parts = line.split("\\s+", 2);
        scopes
            .addObject()
            .put("name", parts[0])
            .put("description", parts.length > 1 ? parts[1] : null);
      }
    }
    return body;
  }
}
