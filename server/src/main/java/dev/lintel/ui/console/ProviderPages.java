package dev.lintel.ui.console;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Issuer;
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

/** The providers that people can sign in through. */
@Controller
@RequestMapping(Routes.ADMIN + "/providers")
@Allowed(Who.CONSOLE)
final class ProviderPages {
  private static final String SECTION = "Providers";
  private static final Map<String, String> TYPES =
      Map.of("oidc", "OpenID Connect", "google", "Google", "gesundheitsid", "GesundheitsID");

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
                        Inline.text(TYPES.getOrDefault(provider.path("type").asString(), "")))
                .pieces(
                    "Status",
                    provider ->
                        List.of(Inline.badge(provider.path("status")), mark.apply(provider)))
                .empty(
                    "There is none. Add Google, GesundheitsID or a company's own, and it gets a button on the sign-in page."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    String type = TYPES.containsKey(console.parameter("type")) ? console.parameter("type") : "oidc";
    View view = View.of(SECTION, "Add a provider").under(SECTION, "/providers");
    for (String each : List.of("oidc", "google", "gesundheitsid")) {
      view.tabs.add(
          new Inline(
              "link",
              requireNonNull(TYPES.get(each)),
              console.here() + "?type=" + each,
              each.equals(type) ? "current" : null));
    }
    Form form = form(type, "Add the provider");
    form.fields.add(
        0,
        Field.text("key", "Key")
            .required()
            .preset(type.equals("oidc") ? "" : type)
            .hint(
                "It can never change. Tell the provider this redirect address: "
                    + issuer.resolve(Routes.UPSTREAM + "/<key>/callback")));
    return forms.run(
        console,
        view,
        form,
        body ->
            View.done(
                ConsoleRequest.route(
                    "providers", console.post("/providers", body.put("type", type)).path("key")),
                "The provider is added."));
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
                new Facts().add("Redirect address", Inline.code(provider.path("redirect_uri")))),
        form(provider.path("type").asString(), "Save")
            .add(true, Field.select("status", "Status", Field.Option.plain("active", "disabled"))),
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

  private static Form form(String type, String button) {
    boolean federated = type.equals("gesundheitsid");
    return new Form(button, "/providers", Field.text("name", "Name").hint("On its button."))
        .add(
            type.equals("oidc"),
            Field.text("issuer", "Issuer").required().hint("Such as https://id.corp.example."))
        .add(
            !federated,
            Field.text("client_id", "Client id")
                .required()
                .hint("The one that the provider has given Lintel."),
            Field.secret("client_secret", "Client secret")
                .hint("It is never shown. Leave it empty to keep the one that there is."),
            Field.lines("authoritative_domains", "Domains that it speaks for")
                .hint("An address there that it has verified opens the account with that address."))
        .add(
            type.equals("google"),
            Field.lines("hosted_domains", "Only these Workspace domains"),
            Field.lines("native_client_ids", "Client ids of your mobile apps"))
        .add(
            type.equals("oidc"),
            Field.lines("two_factor_acr_values", "Its acr values that mean two factors"))
        .add(
            federated,
            Field.select(
                "environment",
                "Environment",
                List.of(
                    Field.Option.of("TU", "TU: test"),
                    Field.Option.of("RU", "RU: reference"),
                    Field.Option.of("PU", "PU: production"))),
            Field.text("organization_name", "Your organisation").required(),
            Field.lines("contacts", "Addresses of your support").required(),
            Field.select(
                "assurance", "Assurance", Field.Option.plain("high", "high-only", "substantial")))
        .add(
            true,
            Field.heading("Who may use it"),
            Field.lines("tenants", "Only members of these tenants")
                .hint("Slugs, one on each line. Empty for everyone."),
            Field.lines("clients", "Only for these clients"),
            Field.flag("show_button", "Show its button").preset("on"),
            Field.flag("create_accounts", "Create an account at someone's first sign-in")
                .preset("on"));
  }
}
