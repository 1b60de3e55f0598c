package dev.lintel.ui.console;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.PathIds;
import dev.lintel.keys.Randoms;
import dev.lintel.provisioning.manifest.Managed;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Registering and changing clients. */
@Controller
@RequestMapping(Routes.ADMIN + "/clients")
@Allowed(Who.CONSOLE)
final class ClientPages {
  static final String SECTION = "Clients";

  private final Forms forms;
  private final Managed managed;
  private final Issuer issuer;

  ClientPages(Forms forms, Managed managed, Issuer issuer) {
    this.forms = forms;
    this.managed = managed;
    this.issuer = issuer;
  }

  @GetMapping
  View list(ConsoleRequest console) {
    Table table =
        Table.of(
            console,
            "/clients",
            Field.search("Name or id"),
            Field.anyOf("status", "Status", "active", "disabled"));
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "client", table, client -> client.path("client_id").asString());
    return View.of(SECTION, SECTION)
        .lead("The apps and services that get tokens.")
        .action(console.mayChange(), Inline.primary("Connect an app", "/clients/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Name",
                    client ->
                        List.of(
                            Inline.link(client.path("client_name"), route(client)),
                            Inline.aside(client.path("client_id"))
                                .when(
                                    !client.path("client_id").equals(client.path("client_name")))))
                .column("Kind", client -> Inline.text(ClientKind.of(client).label))
                .pieces(
                    "Status",
                    client -> List.of(Inline.badge(client.path("status")), mark.apply(client)))
                .empty(
                    "No app is connected yet. Choose “Connect an app”: it takes a name and a redirect address."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    Form form =
        new Form(
            "Create the client",
            "/clients",
            Field.radios("kind", "Kind", ClientKind.options()).preset("web"),
            Field.text("client_name", "Name").required().hint("People see it when they sign in."),
            Field.lines("redirect_uris", "Redirect address")
                .hint(
                    "Where people return to, such as https://app.example/callback or com.example.app:/callback. One on each line. For Spring Boot, Auth.js and oauth2-proxy, give only the app's address, such as https://app.example."));
    return forms.run(
        console,
        View.of(SECTION, "Connect an app").under(SECTION, "/clients"),
        form,
        body -> {
          ClientKind kind = ClientKind.named(body.remove("kind").asString(""));
          if (!body.hasNonNull("client_name")) {
            throw Problem.invalid("client_name is missing.");
          }
          List<String> addresses = Values.texts(body.remove("redirect_uris"));
          body.setAll(Json.tree(kind.registration(addresses)))
              .put("client_id", newId(body.path("client_name").asString()));
          JsonNode client = console.post("/clients", body);
          return credentials(client, client.path("client_name").asString() + " is ready");
        });
  }

  @GetMapping("/{id}")
  View show(ConsoleRequest console) {
    JsonNode client = console.get(console.here());
    String here = console.here();
    Facts facts =
        new Facts()
            .add("Client id", Inline.code(client.path("client_id")))
            .add("Kind", ClientKind.of(client).label)
            .lines("Redirect addresses", client.path("redirect_uris"))
            .add("Scopes", client.path("scope"))
            .add("Audience", client.path("audience"))
            .add("Tenant", client.path("tenant"))
            .add(
                "Registered",
                !client.path("self_registered").asBoolean()
                    ? ""
                    : hasDocument(client) ? "By the metadata document at its id" : "By itself")
            .add("Platform role", client.path("platform_role"))
            .add("Old secret works until", Inline.time(client.path("previous_secret_expires_at")));
    View view =
        tabs(console, client, here)
            .action(
                console.mayChange()
                    && client
                        .path("token_endpoint_auth_method")
                        .asString()
                        .startsWith("client_secret"),
                Inline.button("New secret", here + "/secrets"))
            .action(
                console.mayChange(),
                Values.is(client, "status", "active")
                    ? Inline.danger("Disable", here + "/disable")
                    : Inline.post("Enable", here + "/enable"))
            .action(console.mayChange(), Inline.danger("Delete", here + "/delete"))
            .add(null, ClientDiagnosisPages.droppedScopes(console, client, facts));
    return Recipes.add(view, client, issuer)
        .add(
            "charts",
            "The last 30 days",
            Chart.all(console, Map.of("client_id", client.path("client_id").asString())));
  }

  @Editable("/{id}/settings")
  View settings(ConsoleRequest console) {
    String route = console.up(1);
    return forms.edit(
        console,
        tabs(console, console.get(route), route),
        ClientSettings.form(console, route),
        route);
  }

  @Editable("/{id}/secrets")
  View newSecret(ConsoleRequest console) {
    JsonNode client = console.get(console.up(1));
    return forms.run(
        console,
        below(console, client, "Give it a new secret?")
            .lead("The secret so far keeps working for the overlap, so that you can change over."),
        new Form("Make a new secret", console.up(1), Choices.overlap()).dangerous(),
        body -> credentials(console.post(console.here(), body), "The new secret"));
  }

  @Editable("/{id}/disable")
  View disable(ConsoleRequest console) {
    JsonNode client = console.get(console.up(1));
    return forms.confirm(
        console,
        below(console, client, "Disable " + client.path("client_name").asString() + "?")
            .lead(
                "No one can sign in to it, and its tokens stop working, until you enable it again."),
        "Disable the client",
        console.up(1),
        () -> {
          console.patch(console.up(1), Map.of("status", "disabled"));
          return View.done(console.up(1), "The client is disabled.");
        });
  }

  @PostMapping("/{id}/enable")
  View enable(ConsoleRequest console) {
    console.patch(console.up(1), Map.of("status", "active"));
    return View.done(console.up(1), "The client is enabled.");
  }

  @Editable("/{id}/delete")
  View delete(ConsoleRequest console) {
    JsonNode client = console.get(console.up(1));
    return forms.confirm(
        console,
        below(console, client, "Delete " + client.path("client_name").asString() + "?")
            .lead(
                "Its tokens stop working, and people's consents to it are forgotten. To pause it, disable it instead."
                    + (hasDocument(client)
                        ? " Its metadata document registers it again at the next sign-in."
                        : "")),
        "Delete the client",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done("/clients", "The client is deleted.");
        });
  }

  /** The page of the client that has this object's {@code client_id}. */
  static String route(JsonNode client) {
    return ConsoleRequest.route("clients", PathIds.of(client.path("client_id").asString()));
  }

  View tabs(ConsoleRequest console, JsonNode client, String route) {
    View view =
        View.of(SECTION, client.path("client_name").asString())
            .under(SECTION, "/clients")
            .badge(Inline.badge(client.path("status")))
            .managed(ManifestBadges.has(managed, "client", client.path("client_id").asString()))
            .tab(console, "Overview", route)
            .tab(console, "Settings", route + "/settings");
    return (ClientKind.of(client).signsPeopleIn()
            ? view.tab(console, "Token preview", route + "/token-preview")
            : view)
        .tab(console, "Refused requests", route + "/refusals");
  }

  private static boolean hasDocument(JsonNode client) {
    return client.path("self_registered").asBoolean()
        && client.path("client_id").asString().startsWith(Client.HTTPS);
  }

  private View below(ConsoleRequest console, JsonNode client, String title) {
    return View.of(SECTION, title)
        .under(SECTION, "/clients")
        .under(client.path("client_name").asString(), console.up(1))
        .managed(ManifestBadges.has(managed, "client", client.path("client_id").asString()));
  }

  private View credentials(JsonNode client, String title) {
    View view =
        View.of(SECTION, title)
            .under(SECTION, "/clients")
            .action(true, Inline.primary("Open the client", route(client)))
            .add(
                null,
                new Facts()
                    .add("Client id", Inline.code(client.path("client_id")))
                    .add("Issuer", Inline.code(issuer.url())));
    if (client.has("client_secret")) {
      view.secret("Client secret", client.path("client_secret").asString());
    }
    return Recipes.add(view, client, issuer);
  }

  /** Makes a client id from the name, so that a developer can recognise it in a token. */
  private static String newId(String name) {
    String words =
        Normalizer.normalize(name, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", " ")
            .strip()
            .replace(' ', '-');
    return (words.isEmpty() ? "client" : words.substring(0, Math.min(words.length(), 30)))
        + "-"
        + HexFormat.of().formatHex(Randoms.bytes(3));
  }
}
