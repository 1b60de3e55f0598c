package dev.lintel.ui.console;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Finding people, and all that staff may know of one. */
@Controller
@RequestMapping(Routes.ADMIN + "/users")
@Allowed(Who.CONSOLE)
final class UserPages {
  static final String SECTION = "People";

  private final Forms forms;
  private final Managed managed;

  UserPages(Forms forms, Managed managed) {
    this.forms = forms;
    this.managed = managed;
  }

  @GetMapping
  View list(Desk desk) {
    Table table =
        Table.of(
            desk,
            "/users",
            Field.search("Start of a name or address"),
            Field.anyOf("status", "Status", "active", "disabled"),
            Field.anyOf("platform_role", "Platform role", "admin", "support", "auditor"));
    Function<JsonNode, Piece> mark =
        Marks.of(managed, "user", table, user -> user.path("id").asString());
    return View.of(SECTION, SECTION)
        .lead("One account for each person, whichever tenants they belong to.")
        .action(desk.mayChange(), Piece.primary("Add a person", "/users/-/new"))
        .add(
            null,
            table
                .pieces("Person", user -> Persons.cell(user, Desk.route("users", user.path("id"))))
                .text("Platform role", "platform_role")
                .pieces(
                    "Status",
                    user ->
                        List.of(
                            Piece.badge(user.path("status")),
                            Piece.badge("locked").when(user.path("locked").asBoolean()),
                            mark.apply(user)))
                .empty("No one has an account yet. Open a tenant and invite someone."));
  }

  @Editable("/-/new")
  View create(Desk desk) {
    return forms.run(
        desk,
        View.of(SECTION, "Add a person")
            .under(SECTION, "/users")
            .lead(
                "They choose their own password, with “Forgot password” on the sign-in page. To bring someone into a tenant, invite them from there instead."),
        new Form(
            "Add the person",
            "/users",
            Field.text("email", "Email address").required(),
            Field.text("given_name", "First name"),
            Field.text("family_name", "Last name"),
            Choices.platformRole()),
        body ->
            View.done(
                Desk.route("users", desk.post("/users", body).path("id")),
                "The account is created."));
  }

  @GetMapping("/{id}")
  View show(Desk desk) {
    String here = desk.here();
    JsonNode user = desk.get(here);
    boolean cares = desk.mayChange() || (desk.maySupport() && !user.has("platform_role"));
    boolean active = Values.is(user, "status", "active");
    JsonNode credentials = desk.get(here + "/credentials");
    Facts facts =
        new Facts()
            .add(
                "Email",
                Piece.text(user.path("email")),
                Piece.badge("not verified")
                    .when(user.has("email") && !user.path("email_verified").asBoolean()))
            .add("Username", user.path("username"))
            .add("Phone", user.path("phone_number"))
            .add("Platform role", user.path("platform_role"))
            .add("Roles everywhere", user.path("roles"))
            .add("Valid until", Piece.time(user.path("valid_until")))
            .add("Id", Piece.code(user.path("id")));
    user.path("attributes").forEachEntry(facts::add);
    boolean hasFactors =
        credentials.path("authenticator").asBoolean() || !credentials.path("passkeys").isEmpty();
    return tabs(desk, user, here)
        .action(cares && user.path("locked").asBoolean(), Piece.post("Unlock", here + "/unlock"))
        .action(
            desk.maySupport() && active && !user.has("platform_role"),
            Piece.button("Impersonate", here + "/impersonate"))
        .action(desk.mayChange() && !active, Piece.post("Enable", here + "/enable"))
        .action(desk.mayChange() && active, Piece.danger("Disable", here + "/disable"))
        .action(desk.mayChange(), Piece.danger("Delete", here + "/delete"))
        .add(null, facts)
        .add(
            "Memberships",
            Table.of(user.path("memberships"))
                .column(
                    "Tenant",
                    place ->
                        Piece.link(
                            place.path("tenant"),
                            Desk.route(
                                "tenants", place.path("tenant"), "members", user.path("id"))))
                .text("Roles", "roles")
                .column(
                    "Profiles",
                    place ->
                        Piece.text(
                            String.join(", ", place.path("profiles").findValuesAsString("name"))))
                .badge("Status", "status")
                .empty("They belong to no tenant. Open one and invite them."))
        .add(
            "Password and factors",
            new Facts()
                .add("Password", credentials.path("password"))
                .add("Authenticator app", credentials.path("authenticator"))
                .add(
                    "Recovery codes left",
                    credentials.path("authenticator").asBoolean()
                        ? credentials.path("recovery_codes_left")
                        : "")
                .add(
                    "Passkeys",
                    credentials.path("passkeys").isEmpty()
                        ? "None"
                        : String.join(
                            ", ", credentials.path("passkeys").findValuesAsString("name"))),
            Piece.danger("Force a password reset", here + "/password-reset").when(cares),
            Piece.danger("Remove factors", here + "/factors").when(desk.mayChange() && hasFactors))
        .add(
            "Linked providers",
            Table.of(credentials.path("identities"))
                .pieces(
                    "Provider",
                    link ->
                        List.of(Piece.text(link.path("provider")), Piece.aside(link.path("email"))))
                .time("Linked", "created_at")
                .actions(
                    desk.mayChange(),
                    link ->
                        List.of(
                            Piece.danger(
                                "Unlink", here + Desk.route("identities", link.path("id")))))
                .empty("None. People link one by signing in through it, or in their account."))
        .add(
            "Sessions",
            Table.of(Json.MAPPER.createArrayNode().addAll(desk.all(here + "/sessions")))
                .text("Device", "device")
                .text("Address", "ip_address")
                .time("Signed in", "signed_in_at")
                .empty("They are signed in nowhere."),
            Piece.danger("Sign out everywhere", here + "/sign-out").when(cares))
        .add(
            "Apps and consents",
            Table.of(Json.MAPPER.createArrayNode().addAll(desk.all(here + "/apps")))
                .column(
                    "App",
                    app ->
                        Piece.link(
                            app.path("client_name"), Desk.route("clients", app.path("client_id"))))
                .text("Scopes", "scopes")
                .empty("No app has access."));
  }

  @Editable("/{id}/settings")
  View settings(Desk desk) {
    String route = desk.up(1);
    return forms.edit(
        desk,
        tabs(desk, desk.get(route), route),
        new Form(
            "Save",
            route,
            Field.text("given_name", "First name"),
            Field.text("family_name", "Last name"),
            Field.text("email", "Email address").hint("A new one counts as not verified."),
            Field.text("username", "Username"),
            Choices.platformRole(),
            Field.text("valid_until", "Valid until")
                .hint("A date such as 2027-06-30. Empty for no end.")),
        route);
  }

  @GetMapping("/{id}/history")
  View history(Desk desk, @PathVariable String id) {
    return tabs(desk, desk.get(desk.up(1)), desk.up(1))
        .add(
            "trail",
            "About them",
            AuditPages.latest(desk, Map.of("user_id", id, "limit", "20")),
            Piece.button("All about them", Urls.withQuery("/audit-events", Map.of("user_id", id))))
        .add(
            "trail",
            "By them",
            AuditPages.latest(desk, Map.of("actor", id, "limit", "20")),
            Piece.button("All by them", Urls.withQuery("/audit-events", Map.of("actor", id))));
  }

  private View tabs(Desk desk, JsonNode user, String route) {
    View view =
        View.of(SECTION, Persons.title(user))
            .under(SECTION, "/users")
            .badge(Piece.badge(user.path("status")))
            .managed(Marks.has(managed, "user", user.path("id").asString()));
    return (user.path("locked").asBoolean() ? view.badge(Piece.badge("locked")) : view)
        .tab(desk, "Overview", route)
        .tab(desk, "Details", route + "/settings")
        .tab(desk, "History", route + "/history");
  }
}
