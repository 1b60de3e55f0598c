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
  View list(Desk desk) {
    return View.of(SECTION, SECTION)
        .lead("For your own scripts and systems. Each is sent as a bearer token.")
        .action(desk.mayChange(), Piece.primary("Create a key", desk.here() + "/-/new"))
        .add(
            null,
            Table.of(desk, desk.here())
                .pieces(
                    "Name",
                    key ->
                        List.of(
                            Piece.text(key.path("name")),
                            Piece.aside(key.path("prefix").asString() + "…"),
                            Piece.badge("revoked").when(key.has("revoked_at"))))
                .pieces(
                    "Good for",
                    key -> List.of(Piece.text(key.path("scopes")), Piece.aside(key.path("roles"))))
                .column(
                    "Last used",
                    key ->
                        key.has("last_used_at")
                            ? Piece.time(key.path("last_used_at"))
                            : Piece.text("Never"))
                .time("Expires", "expires_at")
                .actions(
                    desk.mayChange(),
                    key ->
                        List.of(
                            Piece.danger(
                                    "Revoke", desk.here() + Desk.route(key.path("id"), "delete"))
                                .when(!key.has("revoked_at"))))
                .empty(
                    "There are none. Create one for each system that calls an API in this tenant's name."));
  }

  @Editable("/-/new")
  View create(Desk desk) {
    return forms.run(
        desk,
        View.of(SECTION, "Create an API key").under(SECTION, desk.up(2)),
        new Form(
            "Create the key",
            desk.up(2),
            Field.text("name", "Name").required().hint("What will use it."),
            Field.text("scopes", "Scopes")
                .hint("Separated by spaces. With lintel:admin alone, it administers this tenant."),
            Field.lines("audience", "APIs")
                .hint("The client ids of those that may accept it, one on each line."),
            Choices.roles(desk, "roles", "Roles", role -> !Values.is(role, "key", "owner"))
                .orDefault(),
            new Field("date", "expires_at", "Expires").hint("Empty for never."),
            Field.text("request_limit", "Requests a minute").preset("60")),
        body ->
            View.of(SECTION, "Your API key")
                .under(SECTION, desk.up(2))
                .action(true, Piece.primary("Done", desk.up(2)))
                .secret("API key", desk.post(desk.up(2), body).path("key").asString()));
  }

  @Editable("/{id}/delete")
  View revoke(Desk desk) {
    return forms.confirm(
        desk,
        View.of(SECTION, "Revoke " + desk.get(desk.up(1)).path("name").asString() + "?")
            .under(SECTION, desk.up(2))
            .lead(
                "Whatever uses it stops working at once. Its open invitations are revoked, and the people that it imported are removed unless they have joined. This cannot be undone."),
        "Revoke the key",
        desk.up(2),
        () -> {
          desk.delete(desk.up(1));
          return View.done(desk.up(2), "The key is revoked.");
        });
  }
}
