package dev.lintel.ui.console;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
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

  /** A value of {@code type}, and the fields that only it has. */
  private record Type(String key, String label, List<Field> fields) {}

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
                    "Type", provider -> Inline.text(type(provider.path("type").asString()).label()))
                .pieces(
                    "Status",
                    provider ->
                        List.of(Inline.badge(provider.path("status")), mark.apply(provider)))
                .empty(
                    "There is none. Add Google, GesundheitsID or a company's own, and it gets a button on the sign-in page."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    Type type = type(console.parameter("type"));
    View view = View.of(SECTION, "Add a provider").under(SECTION, "/providers");
    for (Type each : types()) {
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
        body ->
            View.done(
                ConsoleRequest.route(
                    "providers",
                    console.post("/providers", body.put("type", type.key())).path("key")),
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
        form(type(provider.path("type").asString()), "Save")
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

  private static Form form(Type type, String button) {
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
                .preset("on"));
  }

  /** The first is the default. Made anew for each page, because a field can be changed. */
  private static List<Type> types() {
    return List.of(
        new Type(
            "oidc",
            "OpenID Connect",
            openId(
                List.of(
                    Field.text("issuer", "Issuer")
                        .required()
                        .hint("Such as https://id.corp.example.")),
                Field.lines("two_factor_acr_values", "Its acr values that mean two factors"))),
        new Type(
            "google",
            "Google",
            openId(
                List.of(),
                Field.lines("hosted_domains", "Only these Workspace domains"),
                Field.lines("native_client_ids", "Client ids of your mobile apps"))),
        new Type(
            "gesundheitsid",
            "GesundheitsID",
            List.of(
                Field.select(
                    "environment",
                    "Environment",
                    List.of(
                        Field.Option.of("TU", "TU: test"),
                        Field.Option.of("RU", "RU: reference"),
                        Field.Option.of("PU", "PU: production"))),
                Field.secret("x_authorization", "X-Authorization for gematik's test provider")
                    .hint(
                        "For TU and RU. It is never shown. Leave it empty to keep the one that there is."),
                Field.text("organization_name", "Your organisation").required(),
                Field.lines("contacts", "Addresses of your support").required(),
                Field.select(
                    "assurance",
                    "Assurance",
                    Field.Option.plain("high", "high-only", "substantial")),
                Field.select(
                    "insurer_change",
                    "After a change of insurer",
                    List.of(
                        Field.Option.of(
                            "match", "The insurance number opens an account with no other way in"),
                        Field.Option.of(
                            "sign-in", "The person must always sign in to the account"))))));
  }

  private static List<Field> openId(List<Field> before, Field... after) {
    List<Field> client =
        List.of(
            Field.text("client_id", "Client id")
                .required()
                .hint("The one that the provider has given Lintel."),
            Field.secret("client_secret", "Client secret")
                .hint("It is never shown. Leave it empty to keep the one that there is."),
            Field.lines("authoritative_domains", "Domains that it speaks for")
                .hint(
                    "An address there that it has verified opens the account with that address."));
    return Stream.of(before, client, List.of(after)).flatMap(List::stream).toList();
  }

  private static Type type(String key) {
    List<Type> types = types();
    return types.stream().filter(type -> type.key().equals(key)).findFirst().orElse(types.get(0));
  }
}
