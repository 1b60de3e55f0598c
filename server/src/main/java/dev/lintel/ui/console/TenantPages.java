package dev.lintel.ui.console;

import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** The tree of tenants, and one tenant's settings. */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants")
@Allowed(Who.CONSOLE)
final class TenantPages {
  private static final String SECTION = "Tenants";
  private static final String SETTINGS = "Settings";

  /** What the preview of the sign-in page shows. */
  public record Preview(String name, @Nullable String logoUrl, String colour) {}

  private final Forms forms;
  private final Managed managed;

  TenantPages(Forms forms, Managed managed) {
    this.forms = forms;
    this.managed = managed;
  }

  @GetMapping
  View list(Desk desk) {
    Table table =
        Table.of(
            desk,
            "/tenants",
            Field.search("Name or slug"),
            Field.anyOf("status", "Status", "active", "suspended", "deleted"));
    Function<JsonNode, Piece> mark =
        Marks.of(managed, "tenant", table, tenant -> tenant.path("slug").asString());
    return View.of(SECTION, SECTION)
        .lead("The organisations that people act in.")
        .action(desk.mayChange(), Piece.primary("Create a tenant", "/tenants/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Name",
                    tenant ->
                        List.of(
                            Piece.link(
                                tenant.path("name"), Desk.route("tenants", tenant.path("slug"))),
                            Piece.aside(tenant.path("slug"))))
                .column(
                    "Part of",
                    tenant ->
                        Piece.link(
                            tenant.path("parent"),
                            Desk.route("tenants", tenant.path("parent"), "settings", "tree")))
                .pieces(
                    "Status",
                    tenant -> List.of(Piece.badge(tenant.path("status")), mark.apply(tenant)))
                .empty(
                    "There is no tenant yet. Create one for each organisation, and name its owner."));
  }

  @Editable("/-/new")
  View create(Desk desk) {
    return forms.run(
        desk,
        View.of(SECTION, "Create a tenant").under(SECTION, "/tenants"),
        new Form(
            "Create the tenant",
            "/tenants",
            Field.text("name", "Name").required(),
            Field.text("slug", "Slug")
                .required()
                .hint(
                    "Its short name in tokens and addresses, such as north. It can never change."),
            Field.text("parent", "Part of")
                .hint("The slug of its parent, if it has one.")
                .preset(desk.parameter("parent")),
            Field.text("owner", "Owner").hint("An email address, which gets an invitation.")),
        body ->
            View.done(
                Desk.route("tenants", desk.post("/tenants", body).path("slug")),
                "The tenant is created."));
  }

  @Editable("/{t}/settings")
  View settings(Desk desk) {
    Form form =
        new Form("Save", desk.here(), Field.text("name", "Name").required())
            .add(
                desk.isStaff(),
                Field.text("parent", "Part of").hint("The slug of its parent."),
                Field.text("member_limit", "Most members"))
            .add(
                true,
                Field.heading("Contact"),
                Field.text("contact.name", "Contact person"),
                Field.text("contact.email", "Email address"),
                Field.text("contact.phone_number", "Phone number"),
                Field.text("contact.website", "Website"),
                Field.text("contact.address", "Postal address"),
                Field.heading("Attributes"),
                Field.json("attributes", "For conditions")
                    .hint("JSON that a role's condition sees as tenant."),
                Field.json("public_attributes", "For anyone")
                    .hint("JSON that your apps can read before a sign-in."));
    return forms.edit(
        desk,
        tabs(desk)
            .action(
                desk.caller.isPlatformAdmin(),
                Values.is(desk.tenant().orElseThrow(), "status", "active")
                    ? Piece.danger("Suspend", desk.in("settings", "suspend"))
                    : Piece.post("Make active", desk.in("settings", "resume")))
            .action(
                desk.caller.isPlatformAdmin(),
                Piece.danger("Delete", desk.in("settings", "delete"))),
        form,
        desk.in());
  }

  @Editable("/{t}/settings/policy")
  View policy(Desk desk) {
    return forms.edit(
        desk,
        tabs(desk),
        new Form(
            "Save",
            desk.here(),
            Choices.loginMethods(desk),
            Field.flag("require_second_factor", "Demand a second factor")
                .hint(
                    "Members without one set it up at their next sign-in. Both rules hold for you here too.")),
        desk.in());
  }

  @Editable("/{t}/settings/branding")
  View branding(Desk desk) {
    JsonNode tenant = desk.tenant().orElseThrow();
    String logo =
        Values.is(tenant, "status", "active")
            ? desk.get(desk.in("branding")).path("logo_url").asString(null)
            : null;
    View view =
        tabs(desk)
            .add(
                "preview",
                "Preview",
                new Preview(
                    tenant.path("name").asString(),
                    logo,
                    tenant.path("colour").asString("#17695c").substring(1)),
                Piece.button("Upload a logo", desk.in("logo")).when(desk.mayChange()),
                Piece.danger("Remove the logo", desk.in("logo", "delete"))
                    .when(desk.mayChange() && logo != null));
    return forms.edit(
        desk,
        view,
        new Form(
            "Save",
            desk.here(),
            new Field("colour", "colour", "Colour")
                .hint(
                    "Such as #17695c. It is darkened or lightened until text in it can be read.")),
        desk.in());
  }

  @Editable("/{t}/logo")
  View logo(Desk desk) {
    String back = desk.in("settings", "branding");
    return forms.run(
        desk,
        View.of(SETTINGS, "Upload a logo").under("Branding", back),
        new Form(
            "Upload",
            back,
            new Field("file", "file", "Logo").required().hint("PNG, JPEG or WebP.")),
        body -> {
          desk.upload("PUT", desk.here(), Map.of());
          return View.done(back, "The logo is in use.");
        });
  }

  @Editable("/{t}/logo/delete")
  View removeLogo(Desk desk) {
    String back = desk.in("settings", "branding");
    return forms.confirm(
        desk,
        View.of(SETTINGS, "Remove the logo?")
            .under("Branding", back)
            .lead("Pages and mails then show the name alone."),
        "Remove the logo",
        back,
        () -> {
          desk.delete(desk.up(1));
          return View.done(back, "The logo is removed.");
        });
  }

  @GetMapping("/{t}/settings/tree")
  View tree(Desk desk) {
    JsonNode tenant = desk.tenant().orElseThrow();
    List<Piece> line = new ArrayList<>();
    desk.get(desk.in("ancestors"))
        .path("items")
        .forEach(
            above ->
                line.add(0, desk.isStaff() ? treeLink(above) : Piece.text(above.path("name"))));
    line.add(Piece.text(tenant.path("name")));
    boolean reaches =
        desk.isStaff()
            || desk.caller.roles().stream()
                .anyMatch(Values.texts(tenant.path("inherited_roles"))::contains);
    Table children =
        Table.of(
                desk,
                query ->
                    desk.get(
                        desk.in("descendants"),
                        Map.of("depth", "1", "cursor", query.getOrDefault("cursor", ""))))
            .pieces(
                "Name",
                child ->
                    List.of(
                        reaches ? treeLink(child) : Piece.text(child.path("name")),
                        Piece.aside(child.path("slug"))))
            .badge("Status", "status")
            .empty("No tenant is part of this one. A platform admin can add one.");
    return tabs(desk)
        .add("tree", "Where it stands", line)
        .add(
            "Its parts",
            children,
            Piece.button(
                    "Add a part", Urls.withQuery("/tenants/-/new", Map.of("parent", desk.slug())))
                .when(desk.caller.isPlatformAdmin()))
        .add(null, new Facts().add("Roles that reach its parts", tenant.path("inherited_roles")));
  }

  @Editable("/{t}/settings/suspend")
  View suspend(Desk desk) {
    return forms.confirm(
        desk,
        View.of(SETTINGS, "Suspend " + desk.tenant().orElseThrow().path("name").asString() + "?")
            .under(SETTINGS, desk.up(1))
            .lead(
                "No one can act in it, and its tokens and API keys stop working, until you make it active again."),
        "Suspend the tenant",
        desk.up(1),
        () -> {
          desk.patch(desk.in(), Map.of("status", "suspended"));
          return View.done(desk.up(1), "The tenant is suspended.");
        });
  }

  @PostMapping("/{t}/settings/resume")
  View resume(Desk desk) {
    desk.patch(desk.in(), Map.of("status", "active"));
    return View.done(desk.up(1), "The tenant is active.");
  }

  @Editable("/{t}/settings/delete")
  View delete(Desk desk) {
    return forms.confirm(
        desk,
        View.of(SETTINGS, "Delete " + desk.tenant().orElseThrow().path("name").asString() + "?")
            .under(SETTINGS, desk.up(1))
            .lead(
                "No one can act in it any more, and its tokens and API keys stop working. Its slug stays taken, and a platform admin can restore it."),
        "Delete the tenant",
        desk.up(1),
        () -> {
          desk.delete(desk.in());
          return View.done("/tenants", "The tenant is deleted.");
        });
  }

  private View tabs(Desk desk) {
    return View.of(SETTINGS, SETTINGS)
        .managed(Marks.has(managed, "tenant", desk.slug()))
        .tab(desk, "General", desk.in("settings"))
        .tab(desk, "Branding", desk.in("settings", "branding"))
        .tab(desk, "Sign-in policy", desk.in("settings", "policy"))
        .tab(desk, "Tree", desk.in("settings", "tree"));
  }

  private static Piece treeLink(JsonNode tenant) {
    return Piece.link(
        tenant.path("name"), Desk.route("tenants", tenant.path("slug"), "settings", "tree"));
  }
}
