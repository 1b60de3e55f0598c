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
  View list(ConsoleRequest console) {
    Table table =
        Table.of(
            console,
            "/tenants",
            Field.search("Name or slug"),
            Field.anyOf("status", "Status", "active", "suspended", "deleted"));
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "tenant", table, tenant -> tenant.path("slug").asString());
    return View.of(SECTION, SECTION)
        .lead("The organisations that people act in.")
        .action(console.mayChange(), Inline.primary("Create a tenant", "/tenants/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Name",
                    tenant ->
                        List.of(
                            Inline.link(
                                tenant.path("name"),
                                ConsoleRequest.route("tenants", tenant.path("slug"))),
                            Inline.aside(tenant.path("slug"))))
                .column(
                    "Part of",
                    tenant ->
                        Inline.link(
                            tenant.path("parent"),
                            ConsoleRequest.route(
                                "tenants", tenant.path("parent"), "settings", "tree")))
                .pieces(
                    "Status",
                    tenant -> List.of(Inline.badge(tenant.path("status")), mark.apply(tenant)))
                .empty(
                    "There is no tenant yet. Create one for each organisation, and name its owner."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    return forms.run(
        console,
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
                .preset(console.parameter("parent")),
            Field.text("owner", "Owner").hint("An email address, which gets an invitation.")),
        body ->
            View.done(
                ConsoleRequest.route("tenants", console.post("/tenants", body).path("slug")),
                "The tenant is created."));
  }

  @Editable("/{t}/settings")
  View settings(ConsoleRequest console) {
    Form form =
        new Form("Save", console.here(), Field.text("name", "Name").required())
            .add(
                console.isStaff(),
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
        console,
        tabs(console)
            .action(
                console.caller.isPlatformAdmin(),
                Values.is(console.tenant().orElseThrow(), "status", "active")
                    ? Inline.danger("Suspend", console.in("settings", "suspend"))
                    : Inline.post("Make active", console.in("settings", "resume")))
            .action(
                console.caller.isPlatformAdmin(),
                Inline.danger("Delete", console.in("settings", "delete"))),
        form,
        console.in());
  }

  @Editable("/{t}/settings/policy")
  View policy(ConsoleRequest console) {
    return forms.edit(
        console,
        tabs(console),
        new Form(
            "Save",
            console.here(),
            Choices.loginMethods(console),
            Field.flag("require_second_factor", "Demand a second factor")
                .hint(
                    "Members without one set it up at their next sign-in. Both rules hold for you here too.")),
        console.in());
  }

  @Editable("/{t}/settings/branding")
  View branding(ConsoleRequest console) {
    JsonNode tenant = console.tenant().orElseThrow();
    String logo =
        Values.is(tenant, "status", "active")
            ? console.get(console.in("branding")).path("logo_url").asString(null)
            : null;
    View view =
        tabs(console)
            .add(
                "preview",
                "Preview",
                new Preview(
                    tenant.path("name").asString(),
                    logo,
                    tenant.path("colour").asString("#17695c").substring(1)),
                Inline.button("Upload a logo", console.in("logo")).when(console.mayChange()),
                Inline.danger("Remove the logo", console.in("logo", "delete"))
                    .when(console.mayChange() && logo != null));
    return forms.edit(
        console,
        view,
        new Form(
            "Save",
            console.here(),
            new Field("colour", "colour", "Colour")
                .hint(
                    "Such as #17695c. It is darkened or lightened until text in it can be read.")),
        console.in());
  }

  @Editable("/{t}/logo")
  View logo(ConsoleRequest console) {
    String back = console.in("settings", "branding");
    return forms.run(
        console,
        View.of(SETTINGS, "Upload a logo").under("Branding", back),
        new Form(
            "Upload",
            back,
            new Field("file", "file", "Logo").required().hint("PNG, JPEG or WebP.")),
        body -> {
          console.upload("PUT", console.here(), Map.of());
          return View.done(back, "The logo is in use.");
        });
  }

  @Editable("/{t}/logo/delete")
  View removeLogo(ConsoleRequest console) {
    String back = console.in("settings", "branding");
    return forms.confirm(
        console,
        View.of(SETTINGS, "Remove the logo?")
            .under("Branding", back)
            .lead("Pages and mails then show the name alone."),
        "Remove the logo",
        back,
        () -> {
          console.delete(console.up(1));
          return View.done(back, "The logo is removed.");
        });
  }

  @GetMapping("/{t}/settings/tree")
  View tree(ConsoleRequest console) {
    JsonNode tenant = console.tenant().orElseThrow();
    List<Inline> line = new ArrayList<>();
    console
        .get(console.in("ancestors"))
        .path("items")
        .forEach(
            above ->
                line.add(0, console.isStaff() ? treeLink(above) : Inline.text(above.path("name"))));
    line.add(Inline.text(tenant.path("name")));
    boolean reaches =
        console.isStaff()
            || console.caller.roles().stream()
                .anyMatch(Values.texts(tenant.path("inherited_roles"))::contains);
    Table children =
        Table.of(
                console,
                query ->
                    console.get(
                        console.in("descendants"),
                        Map.of("depth", "1", "cursor", query.getOrDefault("cursor", ""))))
            .pieces(
                "Name",
                child ->
                    List.of(
                        reaches ? treeLink(child) : Inline.text(child.path("name")),
                        Inline.aside(child.path("slug"))))
            .badge("Status", "status")
            .empty("No tenant is part of this one. A platform admin can add one.");
    return tabs(console)
        .add("tree", "Where it stands", line)
        .add(
            "Its parts",
            children,
            Inline.button(
                    "Add a part",
                    Urls.withQuery("/tenants/-/new", Map.of("parent", console.slug())))
                .when(console.caller.isPlatformAdmin()))
        .add(null, new Facts().add("Roles that reach its parts", tenant.path("inherited_roles")));
  }

  @Editable("/{t}/settings/suspend")
  View suspend(ConsoleRequest console) {
    return forms.confirm(
        console,
        View.of(SETTINGS, "Suspend " + console.tenant().orElseThrow().path("name").asString() + "?")
            .under(SETTINGS, console.up(1))
            .lead(
                "No one can act in it, and its tokens and API keys stop working, until you make it active again."),
        "Suspend the tenant",
        console.up(1),
        () -> {
          console.patch(console.in(), Map.of("status", "suspended"));
          return View.done(console.up(1), "The tenant is suspended.");
        });
  }

  @PostMapping("/{t}/settings/resume")
  View resume(ConsoleRequest console) {
    console.patch(console.in(), Map.of("status", "active"));
    return View.done(console.up(1), "The tenant is active.");
  }

  @Editable("/{t}/settings/delete")
  View delete(ConsoleRequest console) {
    return forms.confirm(
        console,
        View.of(SETTINGS, "Delete " + console.tenant().orElseThrow().path("name").asString() + "?")
            .under(SETTINGS, console.up(1))
            .lead(
                "No one can act in it any more, and its tokens and API keys stop working. Its slug stays taken, and a platform admin can restore it."),
        "Delete the tenant",
        console.up(1),
        () -> {
          console.delete(console.in());
          return View.done("/tenants", "The tenant is deleted.");
        });
  }

  private View tabs(ConsoleRequest console) {
    return View.of(SETTINGS, SETTINGS)
        .managed(ManifestBadges.has(managed, "tenant", console.slug()))
        .tab(console, "General", console.in("settings"))
        .tab(console, "Branding", console.in("settings", "branding"))
        .tab(console, "Sign-in policy", console.in("settings", "policy"))
        .tab(console, "Tree", console.in("settings", "tree"));
  }

  private static Inline treeLink(JsonNode tenant) {
    return Inline.link(
        tenant.path("name"),
        ConsoleRequest.route("tenants", tenant.path("slug"), "settings", "tree"));
  }
}
