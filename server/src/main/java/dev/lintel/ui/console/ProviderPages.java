package dev.lintel.ui.console;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.function.Function;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** The providers that people can sign in through. */
@Controller
@RequestMapping(Routes.ADMIN + "/providers")
@Allowed(Who.CONSOLE)
final class ProviderPages {
  private static final String SECTION = "Providers";

  private final Forms forms;
  private final Managed managed;
  private final Issuer issuer;

  ProviderPages(Forms forms, Managed managed, Issuer issuer) {
    this.forms = forms;
    this.managed = managed;
    this.issuer = issuer;
  }

  @GetMapping
  View list(ConsoleRequest console) {
    Table table = Table.of(console, "/providers");
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "provider", table, provider -> provider.path("key").asString());
    return View.of(SECTION, SECTION)
        .lead("Other places where people can prove who they are.")
        .action(console.mayChange(), Inline.primary("Add a provider", "/providers/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Name",
                    provider ->
                        List.of(
                            Inline.link(
                                provider.path("name"),
                                ConsoleRequest.route("providers", provider.path("key"))),
                            Inline.aside(provider.path("key"))))
                .column(
                    "Type",
                    provider ->
                        Inline.text(ProviderFields.of(provider.path("type").asString()).label()))
                .pieces(
                    "Status",
                    provider ->
                        List.of(Inline.badge(provider.path("status")), mark.apply(provider)))
                .empty(
                    "There is none. Add Google, Microsoft, Apple, GitHub, GesundheitsID or a company's own, and it gets a button on the sign-in page."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    ProviderFields type = ProviderFields.of(console.parameter("type"));
    View view = View.of(SECTION, "Add a provider").under(SECTION, "/providers");
    for (ProviderFields each : ProviderFields.all()) {
      view.tabs.add(
          new Inline(
              "link",
              each.label(),
              console.here() + "?type=" + each.key(),
              each.key().equals(type.key()) ? "current" : null));
    }
    Form form = form(type, "Add the provider");
    form.fields.add(
        0,
        Field.text("key", "Key")
            .required()
            .preset(type.key().equals("oidc") ? "" : type.key())
            .hint(
                "It can never change. Tell the provider this redirect address: "
                    + issuer.resolve(Routes.UPSTREAM + "/<key>/callback")));
    return forms.run(
        console,
        view,
        form,
        body -> {
          JsonNode added = console.post("/providers", body.put("type", type.key()));
          return View.done(
              ConsoleRequest.route("providers", added.path("key")),
              Forms.withWarnings("The provider is added.", added));
        });
  }

  @Editable("/{key}")
  View edit(ConsoleRequest console, @PathVariable String key) {
    JsonNode provider = console.get(console.here());
    return forms.edit(
        console,
        View.of(SECTION, provider.path("name").asString())
            .under(SECTION, "/providers")
            .managed(ManifestBadges.has(managed, "provider", key))
            .action(console.mayChange(), Inline.danger("Delete", console.here() + "/delete"))
            .add(
                null,
                new Facts()
                    .add("Redirect address", Inline.code(provider.path("redirect_uri")))
                    .add("Public key", Inline.code(provider.path("jwks_uri")))),
        form(ProviderFields.of(provider.path("type").asString()), "Save"),
        console.here());
  }

  @Editable("/{key}/delete")
  View delete(ConsoleRequest console) {
    return forms.confirm(
        console,
        View.of(SECTION, "Delete " + console.get(console.up(1)).path("name").asString() + "?")
            .under(SECTION, "/providers")
            .lead("No one can sign in through it any more. To pause it, disable it instead."),
        "Delete the provider",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done("/providers", "The provider is deleted.");
        });
  }

  private static Form form(ProviderFields type, String button) {
    return new Form(button, "/providers", Field.text("name", "Name").hint("On its button."))
        .add(true, type.fields().toArray(Field[]::new))
        .add(
            true,
            Field.heading("Who may use it"),
            Field.lines("tenants", "Only members of these tenants")
                .hint("Slugs, one on each line. Empty for everyone."),
            Field.lines("clients", "Only for these clients"),
            Field.flag("show_button", "Show its button").preset("on"),
            Field.flag("create_accounts", "Create an account at someone's first sign-in")
                .preset("on"),
            Field.select("status", "Status", Field.Option.plain("active", "disabled")));
  }
}
