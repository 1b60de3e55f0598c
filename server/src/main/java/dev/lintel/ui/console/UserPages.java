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
  View list(ConsoleRequest console) {
    Table table =
        Table.of(
            console,
            "/users",
            Field.search("Start of a name or address"),
            Field.anyOf("status", "Status", "active", "disabled"),
            Field.anyOf("platform_role", "Platform role", "admin", "support", "auditor"));
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "user", table, user -> user.path("id").asString());
    return View.of(SECTION, SECTION)
        .lead("One account for each person, whichever tenants they belong to.")
        .action(console.mayChange(), Inline.primary("Add a person", "/users/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Person",
                    user -> PersonLabels.cell(user, ConsoleRequest.route("users", user.path("id"))))
                .text("Platform role", "platform_role")
                .pieces(
                    "Status",
                    user ->
                        List.of(
                            Inline.badge(user.path("status")),
                            Inline.badge("locked").when(user.path("locked").asBoolean()),
                            mark.apply(user)))
                .empty("No one has an account yet. Open a tenant and invite someone."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    return forms.run(
        console,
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
                ConsoleRequest.route("users", console.post("/users", body).path("id")),
                "The account is created."));
  }

  @GetMapping("/{id}")
  View show(ConsoleRequest console) {
    String here = console.here();
    JsonNode user = console.get(here);
    boolean cares = console.mayChange() || (console.maySupport() && !user.has("platform_role"));
    boolean active = Values.is(user, "status", "active");
    JsonNode credentials = console.get(here + "/credentials");
    Facts facts =
        new Facts()
            .add(
                "Email",
                Inline.text(user.path("email")),
                Inline.badge("not verified")
                    .when(user.has("email") && !user.path("email_verified").asBoolean()))
            .add("Username", user.path("username"))
            .add("Phone", user.path("phone_number"))
            .add("Middle name", user.path("middle_name"))
            .add("Nickname", user.path("nickname"))
            .add("Date of birth", user.path("birthdate"))
            .add("Gender", user.path("gender"))
            .add("Website", user.path("website"))
            .add("Profile page", user.path("profile"))
            .add("Platform role", user.path("platform_role"))
            .add("Roles everywhere", user.path("roles"))
            .add("Valid until", Inline.time(user.path("valid_until")))
            .add("Id", Inline.code(user.path("id")));
    user.path("attributes").forEachEntry(facts::add);
    boolean hasFactors =
        credentials.path("authenticator").asBoolean() || !credentials.path("passkeys").isEmpty();
    return tabs(console, user, here)
        .action(cares && user.path("locked").asBoolean(), Inline.post("Unlock", here + "/unlock"))
        .action(
            console.maySupport() && active && !user.has("platform_role"),
            Inline.button("Impersonate", here + "/impersonate"))
        .action(console.mayChange() && !active, Inline.post("Enable", here + "/enable"))
        .action(console.mayChange() && active, Inline.danger("Disable", here + "/disable"))
        .action(console.mayChange(), Inline.danger("Delete", here + "/delete"))
        .add(null, facts)
        .add(
            "Memberships",
            Table.of(user.path("memberships"))
                .column(
                    "Tenant",
                    membership ->
                        Inline.link(
                            membership.path("tenant"),
                            ConsoleRequest.route(
                                "tenants", membership.path("tenant"), "members", user.path("id"))))
                .text("Roles", "roles")
                .column(
                    "Profiles",
                    membership ->
                        Inline.text(
                            String.join(
                                ", ", membership.path("profiles").findValuesAsString("name"))))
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
            Inline.danger("Force a password reset", here + "/password-reset").when(cares),
            Inline.danger("Remove factors", here + "/factors")
                .when(console.mayChange() && hasFactors))
        .add(
            "Linked providers",
            Table.of(credentials.path("identities"))
                .pieces(
                    "Provider",
                    link ->
                        List.of(
                            Inline.text(link.path("provider")), Inline.aside(link.path("email"))))
                .time("Linked", "created_at")
                .actions(
                    console.mayChange(),
                    link ->
                        List.of(
                            Inline.danger(
                                "Unlink",
                                here + ConsoleRequest.route("identities", link.path("id")))))
                .empty("None. People link one by signing in through it, or in their account."))
        .add(
            "Sessions",
            Table.of(Json.MAPPER.createArrayNode().addAll(console.all(here + "/sessions")))
                .text("Device", "device")
                .text("Address", "ip_address")
                .time("Signed in", "signed_in_at")
                .empty("They are signed in nowhere."),
            Inline.danger("Sign out everywhere", here + "/sign-out").when(cares))
        .add(
            "Apps and consents",
            Table.of(Json.MAPPER.createArrayNode().addAll(console.all(here + "/apps")))
                .column("App", app -> Inline.link(app.path("client_name"), ClientPages.route(app)))
                .text("Scopes", "scopes")
                .empty("No app has access."));
  }

  @Editable("/{id}/settings")
  View settings(ConsoleRequest console) {
    String route = console.up(1);
    return forms.edit(
        console,
        tabs(console, console.get(route), route),
        new Form(
            "Save",
            route,
            Field.text("given_name", "First name"),
            Field.text("middle_name", "Middle name"),
            Field.text("family_name", "Last name"),
            Field.text("email", "Email address").hint("A new one counts as not verified."),
            Field.text("username", "Username"),
            Choices.platformRole(),
            Field.text("valid_until", "Valid until")
                .hint("A date such as 2027-06-30. Empty for no end."),
            Field.heading("For apps with the scope profile"),
            Field.text("nickname", "Nickname"),
            Field.text("birthdate", "Date of birth").hint("Such as 1990-12-31, or the year alone."),
            Field.text("gender", "Gender"),
            Field.text("website", "Website"),
            Field.text("profile", "Profile page")),
        route);
  }

  @GetMapping("/{id}/history")
  View history(ConsoleRequest console, @PathVariable String id) {
    return tabs(console, console.get(console.up(1)), console.up(1))
        .add(
            "trail",
            "About them",
            AuditPages.latest(console, Map.of("user_id", id, "limit", "20")),
            Inline.button("All about them", Urls.withQuery("/audit-events", Map.of("user_id", id))))
        .add(
            "trail",
            "By them",
            AuditPages.latest(console, Map.of("actor", id, "limit", "20")),
            Inline.button("All by them", Urls.withQuery("/audit-events", Map.of("actor", id))));
  }

  private View tabs(ConsoleRequest console, JsonNode user, String route) {
    View view =
        View.of(SECTION, PersonLabels.title(user))
            .under(SECTION, "/users")
            .badge(Inline.badge(user.path("status")))
            .managed(ManifestBadges.has(managed, "user", user.path("id").asString()));
    return (user.path("locked").asBoolean() ? view.badge(Inline.badge("locked")) : view)
        .tab(console, "Overview", route)
        .tab(console, "Details", route + "/settings")
        .tab(console, "History", route + "/history");
  }
}
