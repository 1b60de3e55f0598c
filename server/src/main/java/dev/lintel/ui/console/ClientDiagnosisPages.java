package dev.lintel.ui.console;

import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Pages for whoever is connecting a client: what it would get, and why it was refused. */
@Controller
@RequestMapping(Routes.ADMIN + "/clients/{id}")
@Allowed(Who.CONSOLE)
final class ClientDiagnosisPages {
  private final ClientPages pages;
  private final Forms forms;

  ClientDiagnosisPages(ClientPages pages, Forms forms) {
    this.pages = pages;
    this.forms = forms;
  }

  @GetMapping("/token-preview")
  View preview(ConsoleRequest console) {
    JsonNode client = console.get(console.up(1));
    View view = pages.tabs(console, client, console.up(1));
    boolean machine = Values.texts(client.path("grant_types")).contains(Client.CLIENT_CREDENTIALS);
    Form form =
        new Form(
            "Show the tokens",
            "",
            Field.text("user_id", "Person")
                .hint(
                    "Their email address or id."
                        + (machine ? " Empty for the client's own token." : "")),
            Field.text("tenant", "Tenant").hint("Its slug, if they have several."),
            Field.text("profile", "Profile").hint("Its key, if they have several."),
            Field.text("scope", "Scopes").preset(client.path("scope").asString("")));
    return forms.ask(
        console,
        view,
        form,
        body -> {
          Map<String, String> query = console.query(List.of("tenant", "profile", "scope"));
          boolean person = !machine || !console.parameter("user_id").isBlank();
          if (person) {
            query.put("user_id", PersonLabels.idOf(console, console.parameter("user_id")));
          }
          JsonNode preview = console.get(console.here(), query);
          view.add(
              person ? "As after a sign-in with a password" : "As for the client itself",
              new Facts()
                  .add("Issued", "No. Nothing here is signed.")
                  .add(
                      "They must also",
                      String.join(" ", Values.texts(preview.path("conditions")))));
          Facts leftOut = new Facts();
          preview.path("left_out").forEachEntry(leftOut::add);
          if (!leftOut.all.isEmpty()) {
            view.add("Own claims that are left out", leftOut);
          }
          view.json("Access token", preview.path("access_token"));
          if (preview.has("id_token")) {
            view.json("ID token", preview.path("id_token"))
                .json("UserInfo", preview.path("user_info"));
          }
        });
  }

  @GetMapping("/refusals")
  View refusals(ConsoleRequest console) {
    JsonNode client = console.get(console.up(1));

    Table table =
        Table.of(
            console,
            query -> {
              query.putAll(events("request.refused", client));
              return console.get("/audit-events", query);
            });
    View view = pages.tabs(console, client, console.up(1));
    Facts dropped = droppedScopes(console, client, new Facts());
    if (!dropped.all.isEmpty()) {
      view.add(null, dropped);
    }
    return view.add(
        null,
        table
            .time("When", "occurred_at")
            .pieces(
                "Error",
                record ->
                    List.of(
                        Inline.code(record.at("/details/error")),
                        Inline.aside(record.at("/details/endpoint"))))
            .pieces("Cause", record -> cause(record.path("details"), client))
            .empty("None of its requests was refused. When one is, its cause appears here."));
  }

  /** Adds the scopes that its latest sign-ins asked for, and that it still lacks. */
  static Facts droppedScopes(ConsoleRequest console, JsonNode client, Facts facts) {
    Set<String> scopes = new TreeSet<>();
    console
        .get("/audit-events", events("request.scope_dropped", client))
        .path("items")
        .valueStream()
        .limit(5)
        .forEach(event -> scopes.addAll(Values.texts(event.at("/details/scopes"))));
    scopes.removeAll(Formats.words(client.path("scope").asString("")));
    return scopes.isEmpty()
        ? facts
        : facts.add(
            "Dropped scopes",
            Inline.code(String.join(" ", scopes)),
            Inline.aside(
                "Sign-ins asked for these and went on without them. If the app needs one, add it under Settings."));
  }

  private static Map<String, String> events(String action, JsonNode client) {
    return Map.of(
        "action", action, "resource", client.path("client_id").asString(), "source", "lintel");
  }

  private static List<Inline> cause(JsonNode details, JsonNode client) {
    List<Inline> cause = new ArrayList<>(List.of(Inline.text(details.path("description"))));
    if (details.has("redirect_uri")
        && details.path("description").asString().contains("redirect_uri")) {
      cause.add(Inline.aside("Sent:"));
      cause.add(Inline.line(details.path("redirect_uri")));
      cause.add(Inline.aside("Registered now:"));
      client.path("redirect_uris").forEach(uri -> cause.add(Inline.line(uri)));
    }
    return cause;
  }
}
