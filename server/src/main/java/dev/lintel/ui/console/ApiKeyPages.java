package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** A tenant's API keys. */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants/{t}/api-keys")
@Allowed(Who.CONSOLE)
final class ApiKeyPages {
  private static final String SECTION = "API keys";

  private final Forms forms;

  ApiKeyPages(Forms forms) {
    this.forms = forms;
  }

  @GetMapping
  View list(ConsoleRequest console) {
    return View.of(SECTION, SECTION)
        .lead("For your own scripts and systems. Each is sent as a bearer token.")
        .action(console.mayChange(), Inline.primary("Create a key", console.here() + "/-/new"))
        .add(
            null,
            Table.of(console, console.here())
                .pieces(
                    "Name",
                    key ->
                        List.of(
                            Inline.text(key.path("name")),
                            Inline.aside(key.path("prefix").asString() + "…"),
                            Inline.badge("revoked").when(key.has("revoked_at"))))
                .pieces(
                    "Good for",
                    key ->
                        List.of(Inline.text(key.path("scopes")), Inline.aside(key.path("roles"))))
                .column(
                    "Last used",
                    key ->
                        key.has("last_used_at")
                            ? Inline.time(key.path("last_used_at"))
                            : Inline.text("Never"))
                .time("Expires", "expires_at")
                .actions(
                    console.mayChange(),
                    key ->
                        List.of(
                            Inline.danger(
                                    "Revoke",
                                    console.here() + ConsoleRequest.route(key.path("id"), "delete"))
                                .when(!key.has("revoked_at"))))
                .empty(
                    "There are none. Create one for each system that calls an API in this tenant's name."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    return forms.run(
        console,
        View.of(SECTION, "Create an API key").under(SECTION, console.up(2)),
        new Form(
            "Create the key",
            console.up(2),
            Field.text("name", "Name").required().hint("What will use it."),
            Field.text("scopes", "Scopes")
                .hint("Separated by spaces. With lintel:admin alone, it administers this tenant."),
            Field.lines("audience", "APIs")
                .hint("The client ids of those that may accept it, one on each line."),
            Choices.roles(console, "roles", "Roles", role -> !Values.is(role, "key", "owner"))
                .orDefault(),
            new Field("date", "expires_at", "Expires").hint("Empty for never."),
            Field.text("request_limit", "Requests a minute").preset("60")),
        body ->
            View.of(SECTION, "Your API key")
                .under(SECTION, console.up(2))
                .action(true, Inline.primary("Done", console.up(2)))
                .secret("API key", console.post(console.up(2), body).path("key").asString()));
  }

  @Editable("/{id}/delete")
  View revoke(ConsoleRequest console) {
    return forms.confirm(
        console,
        View.of(SECTION, "Revoke " + console.get(console.up(1)).path("name").asString() + "?")
            .under(SECTION, console.up(2))
            .lead(
                "Whatever uses it stops working at once. Its open invitations are revoked, and the people that it imported are removed unless they have joined. This cannot be undone."),
        "Revoke the key",
        console.up(2),
        () -> {
          console.delete(console.up(1));
          return View.done(console.up(2), "The key is revoked.");
        });
  }
}
